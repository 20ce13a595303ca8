using System.Numerics;
using System.Runtime.Intrinsics;
using Planning;

var lot = new Eoq(new() { K = 45 }).Solve();
var taxed = new Taxed(new() { c = 34 });
var best = taxed.Solve();

// Thirteen points leave a remainder at every vector width.
double[] r = [.. Enumerable.Range(0, 13).Select(i => 100.0 * i)],
    t1 = [.. r.Select(x => 0.05 + x / 1e4)];
double[] values = new double[13],
    gradients = new double[26],
    hessians = new double[39];
var decaying = new Decaying();
decaying.Hessian(r, t1, values, gradients, hessians);
var agree = Enumerable.Range(0, 13).All(i => Math.Abs(hessians[26 + i] / decaying.Hessian(r[i], t1[i]).d2_t1_t1 - 1) < 1e-11);

var lanes =
    Vector512.IsHardwareAccelerated ? 8
    : Vector.IsHardwareAccelerated ? Vector<double>.Count
    : 1;
Console.WriteLine(FormattableString.Invariant($"{lot.Status} {lot.Q:F4} {best.Status} {best.r:F3} {best.ETPU:F2} {agree} {lanes}"));
