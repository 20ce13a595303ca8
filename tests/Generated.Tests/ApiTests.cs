using CsCheck;
using ImperfectEpq.Models;

namespace ImperfectEpq.Tests;

public sealed class ApiTests
{
    [Fact]
    public void ASolutionHasOutputsAndBaselines()
    {
        var best = new Teng2013(new() { x = 60_000 }).Solve();
        Assert.Equal((SolveStatus.Optimal, null), (best.Status, best.Reason));
        Assert.Equal(9234.36, best.Q, 0.005);
        Assert.Equal(634728, best.ETPU0, 1.0);
        Assert.Equal(10.5, best.gain, 0.05);

        var joint = new Ouyang2013().Solve();
        Assert.Equal((3, true, false), (joint.m, joint.invest, joint.inspect));
        Close.Objective(1714.53622195907, joint.JTC0);
        Assert.Equal(500.7250, joint.TCb, 1e-4);
        Assert.Equal(922.3697, joint.TCv, 1e-4);
    }

    [Fact]
    public void AnInfeasibleBaselineHasNoValue()
    {
        var best = new Teng2013(new() { x = 53_000 }).Solve();
        Assert.Equal((SolveStatus.Optimal, double.NaN, double.NaN), (best.Status, best.ETPU0, best.gain));
    }

    [Fact]
    public void DecisionsCanBeHeld()
    {
        Assert.Equal(0.067708, new Teng2013().SolveWith(r: 0).t1, 1e-6);
        Assert.Equal(SolveStatus.Infeasible, new Teng2013().SolveWith(r: 2001).Status);
        Assert.Equal("r", Assert.Throws<ArgumentException>(() => new Teng2013().SolveWith(r: double.NaN)).ParamName);
    }

    [Fact]
    public void FeasibilityCoversRangesConstraintsAndIntegers()
    {
        var thin = new Hsu2009(
            new()
            {
                a = 70_000,
                c = 25,
                v = 20,
                beta2 = 0.3,
            }
        );
        var best = thin.Solve();
        Assert.Equal([true, false, false], [thin.IsFeasible(best.r, best.t1), thin.IsFeasible(140, 0.152), thin.IsFeasible(200, 0)]);
        Assert.Equal([true, false], [new Ouyang2013().IsFeasible(0.01, 200, 3), new Ouyang2013().IsFeasible(0.01, 200, 2.5)]);
    }

    [Fact]
    public void AnOptimumOnAConstraintIsFeasible()
    {
        // With dear holding and cheap backlog, production builds no stock: T2 is zero, to rounding.
        var models = Enumerable.Range(1, 50).Select(i => new TaiComplete(new() { hs = 30, cs = 5, K = 300 + i }));
        Assert.All(models, model => Assert.True(model.Solve() is var best && model.IsFeasible(best.T4, best.T)));
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        Assert.Equal(
            "The assumption M > a does not hold for M = 100.5, a = 50000.",
            Assert.Throws<ArgumentException>(() => new Teng2013(new() { M = 100.5 })).Message
        );
        Assert.Equal("K", Assert.Throws<ArgumentException>(() => new Teng2013(new() { K = double.PositiveInfinity })).ParamName);
        Assert.Equal("h", Assert.Throws<ArgumentException>(() => new Teng2013(new() { h = double.NaN })).ParamName);
        Assert.Equal(
            "t1",
            Assert.Throws<ArgumentException>(() => new Teng2013().Value(new double[9], new double[8], new double[9])).ParamName
        );
        Assert.Equal(
            "hessians",
            Assert
                .Throws<ArgumentException>(() =>
                    new Teng2013().Hessian(new double[9], new double[9], new double[9], new double[18], new double[18])
                )
                .ParamName
        );
    }

    [Fact]
    public void BulkSolvingKeepsOrderAndGoesPastBadItems()
    {
        var items = Enumerable
            .Range(0, 5000)
            .Select(i => new Teng2013.Parameters
            {
                K = i == 7 ? -1 : 100 + i,
                R = i == 9 ? 0 : 2000,
                x = i == 9 ? 51_000 : 90_000,
            })
            .ToList();
        var solutions = Teng2013.SolveAll(items).ToList();
        Assert.Equal((SolveStatus.Invalid, "The assumption K > 0 does not hold for K = -1."), (solutions[7].Status, solutions[7].Reason));
        Assert.Equal(SolveStatus.Infeasible, solutions[9].Status);
        Assert.Equal(items.Skip(10).Select(item => new Teng2013(item).Solve().ETPU), solutions.Skip(10).Select(solution => solution.ETPU));
    }

    [Fact]
    public void BulkSolvingStreamsAndCanBeCancelled()
    {
        var endless = Enumerable.InfiniteSequence(1, 1).Select(k => new Teng2013.Parameters { K = k });
        Assert.Equal(3, Teng2013.SolveAll(endless).Take(3).Count());
        Assert.Throws<OperationCanceledException>(() => Teng2013.SolveAll(endless, new(canceled: true)).First());
    }

    [Fact]
    public void EvaluatingAndSolvingAllocateNothing()
    {
        var (teng, hsu, ouyang, tai) = (new Teng2013(), new Hsu2012Exact(), new Ouyang2013(), new TaiExact());
        double[] x = [.. Enumerable.Repeat(0.2, 21)],
            values = new double[21],
            gradients = new double[42],
            hessians = new double[63];
        Use();
        var before = GC.GetAllocatedBytesForCurrentThread();
        var total = Use();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.True(double.IsFinite(total));

        double Use()
        {
            hsu.Hessian(x, x, values, gradients, hessians);
            tai.Hessian(x, x, values, gradients, hessians);
            return teng.Hessian(1000, 0.1).d_r
                + teng.Solve().gain
                + hsu.Solve().Q
                + ouyang.Solve().JTC0
                + tai.Solve().T3
                + teng.SolveWith(r: 5).t1;
        }
    }

    [Theory]
    [InlineData("Teng2013", 0, 2000, 0.01, 0.5)]
    [InlineData("Hsu2012Exact", 0, 2000, 0.01, 50)]
    [InlineData("Ouyang2013", 0.0001, 0.012, 50, 500)]
    [InlineData("TaiAggregated", 0.05, 0.3, 0.3, 15)]
    [InlineData("TaiExact", 0.05, 0.3, 0.3, 1)]
    public void BatchesOfAnyLengthAgreeWithSinglePoints(string name, double from1, double to1, double from2, double to2)
    {
        var (model, decisions) = (new GeneratedModel(GeneratedModel.TypeOf(name), []), name == "Ouyang2013" ? 3 : 2);
        var point = Gen.Select(Gen.Double[from1, to1], Gen.Double[from2, to2], Gen.Int[1, 9], (x, y, m) => new[] { x, y, m }[..decisions]);
        point
            .Array[0, 27]
            .Sample(
                points =>
                {
                    foreach (var method in (string[])["Value", "Gradient", "Hessian"])
                    {
                        Assert.Equal(points.Length, model.Batch(method, "", points, decisions, 2).Length);
                        foreach (var suffix in model.BatchSuffixes)
                            Assert.All(model.Batch(method, suffix, points, decisions, 2), (jet, i) =>
                                Close.Jet(model.At(method, points[i]), jet, points[i][..2])
                            );
                    }
                },
                seed: "0N0XIzNsQ0O2",
                iter: 12,
                threads: 1
            );
    }
}
