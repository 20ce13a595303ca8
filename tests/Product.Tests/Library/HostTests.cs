using System.Globalization;
using System.Runtime.CompilerServices;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq.Tests;

/// <summary>What a long-lived application asks of the library.</summary>
public sealed class HostTests
{
    [Fact]
    public void TheHostsCultureChangesNothing()
    {
        var (before, plain) = (CultureInfo.CurrentCulture, Texts());
        CultureInfo.CurrentCulture = new("de-DE");
        try
        {
            Assert.Equal("0,5", 0.5.ToString(CultureInfo.CurrentCulture));
            Assert.Equal(plain, Texts());
            Assert.Equal("de-DE", CultureInfo.CurrentCulture.Name);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        static string[] Texts()
        {
            var file = ModelFile.Parse(Lots.Model + "check Lots \"A draft\"\nclaim \"(1)\": cost = K*D/Q + 0.7*h*Q");
            var lot = file.Model().With("h", 2.5);
            IModel teng = new Models.Teng2013();
            return
            [
                .. ((IModel[])[lot, lot.With("K", -0.5), lot.Fix("Q", -0.5), teng, teng.With("x", -0.5), teng.Fix("r", -0.5)]).Select(
                    model => model.Solve().ToString()
                ),
                .. lot.Certify().Notes,
                Assert.Throws<InvalidOperationException>(() => lot.With("K", -0.5).Evaluate([1])).Message,
                file.Check().ToString(),
                lot.Report(),
                lot.GenerateCSharp("Planning"),
            ];
        }
    }

    [Fact]
    public async Task ThreadsShareAFileAndItsModel()
    {
        var file = ModelFile.Parse(Lots.Model + "check Lots \"A draft\"\nclaim \"(1)\": diff(cost, Q, 2) > 0");
        await Task.WhenAll(Enumerable.Range(1, 6).Select(i => Task.Factory.StartNew(() => Work(i), TaskCreationOptions.LongRunning)));

        void Work(int i)
        {
            var lot = file.Model().With("K", 2 * i * i);
            for (var repeat = 0; repeat < 50; repeat++)
            {
                Assert.Equal(20 * i, lot.Solve()["Q"], 1e-7);
                Assert.Equal(2 * i * i + 50, lot.Evaluate([100]).Objective.Value, 1e-9);
            }

            Assert.Equal(20 * i, lot.Certify().Bound, 1e-6 * 20 * i);
            Assert.Equal(5.0 / i, lot.Sensitivities().Single(effect => effect.Parameter == "K").Derivative("Q"), 1e-7);
            Assert.True(file.Check().Passed);
        }
    }

    [Fact]
    public void AThousandFilesLeaveNothingBehind()
    {
        var left = Enumerable.Range(1, 1000).SelectMany(Use).ToList();
        GC.Collect();
        GC.WaitForPendingFinalizers();
        GC.Collect();

        // The thread of the last call may not have ended yet.
        Assert.Equal(0, left.SkipLast(4).Count(reference => reference.IsAlive));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference[] Use(int i)
    {
        var text = $"model Lot{i}\ndecide Q{i} in (0, 5000]\nminimize cost = {i * i}/Q{i} + Q{i}\n";
        var file = ModelFile.Parse(text + $"check Lot{i} \"A draft\"\nclaim \"(1)\": cost > 0");
        var model = file.Model();
        Assert.Equal(2, model.Evaluate([i]).Objective.Value / i, 1e-12);
        if (i % 200 == 1)
            Assert.True(model.Certify().Proved && file.Check().Passed && model.Report().Contains($"Lot{i}", StringComparison.Ordinal));
        var loaded = ((InterpretedInstance)model).Loaded;
        return [new(file), new(loaded.Source.File.Source), new(loaded.Compiled), new(loaded.Compiled.Model.Decisions[0].Symbol)];
    }
}
