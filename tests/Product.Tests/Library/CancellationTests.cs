using ImperfectEpq.Analysis;
using ImperfectEpq.Runtime;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq.Tests;

public sealed class CancellationTests
{
    // One value takes 1e10 terms, so no call on this model ends unless it is stopped.
    private const string Endless = """
        model Endless
        param n = 100000
        decide x in [1, 2]
        minimize f = sum(sum(sqrt(x + i*j), j, 1, n), i, 1, n)
        check Endless "A draft"
        example "1": f = 1
        """;

    private static readonly Dictionary<string, Func<ModelFile, CancellationToken, object>> Calls = new()
    {
        ["Solve"] = (file, token) => file.Model(null, default).Solve(token),
        ["Evaluate"] = (file, token) => file.Model(null, default).Evaluate([1], token),
        ["Certify"] = (file, token) => file.Model(null, default).Certify(token),
        ["Sensitivities"] = (file, token) => file.Model(null, default).Sensitivities(token),
        ["Report"] = (file, token) => file.Model(null, default).Report(token),
        ["Check"] = (file, token) => file.Check(token),
    };

    public static TheoryData<string> Names => [.. Calls.Keys];

    [Fact]
    public void ACancelledTokenStopsEveryCall()
    {
        var (file, token) = (ModelFile.Parse(Lots.Model), new CancellationToken(canceled: true));
        var lot = file.Model();
        Func<object>[] calls =
        [
            .. Calls.Values.Select(Func<object> (call) => () => call(file, token)),
            () => ModelFile.Parse(Lots.Model, token),
            () => ModelFile.Parse(Lots.Model, "lots.epq", token),
            () => ModelFile.Load("lots.epq", token),
            () => ModelFile.Shipped("Teng2013", token),
            () => file.Model("Lots", token),
            () => lot.Derive(cancellation: token),
            () => lot.GenerateCSharp("Planning", token),
        ];
        Assert.All(calls, call => Assert.Equal(token, Assert.Throws<OperationCanceledException>(call).CancellationToken));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ACallIsStoppedMidwayAndItsModelStillWorks(string call)
    {
        var file = ModelFile.Parse(Endless);
        var small = file.Model().With("n", 1);
        using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
        Assert.Equal(source.Token, Assert.Throws<OperationCanceledException>(() => Calls[call](file, source.Token)).CancellationToken);
        Assert.Equal(Math.Sqrt(2), small.Solve().Objective, 1e-12);
    }

    [Fact]
    public void ParsingLooksAtTheToken() =>
        Assert.Throws<OperationCanceledException>(() =>
        {
            using var scope = new CancellationScope(new(canceled: true));
            return Language.Parser.ParseFile(new("lots.epq", Lots.Model), new());
        });

    // The caller of the library returns without waiting, so these run the work on the thread of the test.
    [Theory]
    [InlineData("solve")]
    [InlineData("certify")]
    [InlineData("check")]
    [InlineData("map")]
    [InlineData("default optimum")]
    public void TheWorkItselfEnds(string work)
    {
        var model = (InterpretedInstance)ModelFile.Parse(Endless).Model();
        var loaded = model.Loaded;
        using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
        Assert.Throws<OperationCanceledException>(() =>
        {
            using var scope = new CancellationScope(source.Token);
            return work switch
            {
                "solve" => loaded.Use(engine => engine.Solver.Solve(model.Values)),
                "certify" => loaded.Use(engine => new Certifier(engine.Solver).Solve(model.Values, model.Options)),
                "default optimum" => new Checking.DefaultOptimum(loaded.Compiled.Model.Declarations).Exists,
                "check" => Checking.Audit.Run(loaded.Source.Files.Workspace, [loaded.Source.File], new()),
                _ => (object)
                    ParallelMap.Run<int, Solution>([1, 2, 3], 3, () => _ => loaded.Use(own => own.Solver.Solve(model.Values))).ToList(),
            };
        });
        Assert.False(Interruption.Token.CanBeCanceled);
    }
}
