using ImperfectEpq.Analysis;
using ImperfectEpq.Cli;

namespace ImperfectEpq.Tests;

public sealed class RowTests : IDisposable
{
    private readonly Scratch _files = Lots.Folder();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void ManyRowsKeepTheirOrder()
    {
        var sizes = Enumerable.Range(1, 3000).ToList();
        var run = Solve(
            "item,K\n" + string.Concat(sizes.Select(size => $"#{size},{2 * size * size}\n")),
            "--set D=1 --relax store --format json"
        );
        var rows = run.Exits(0).Json.Items();
        Assert.Equal(sizes.Select(size => $"#{size}"), rows.Select(row => row.Text("input.item")));
        Assert.All(sizes.Zip(rows), pair => pair.Second.Near("decisions.Q", 2 * pair.First));
        Assert.Equal(
            [
                "These columns set no parameter and pass through: 'item'.",
                "Read K from the column 'K' and D from --set. Defaults kept: h, room, beta1.",
            ],
            run.Error.TrimEnd().Split('\n').Select(line => line.Split("items.csv: ")[1])
        );
    }

    // At Q = 50 the cost is 125, and at Q = 200 it is 125 too; the best is 100.
    [Theory]
    [InlineData("cost:0", "100")]
    [InlineData("saving:0", "25")]
    [InlineData("pays", "true")]
    [InlineData("big:0,Q:0", "125,100")]
    public void AColumnGetsTheBaselinesThatItNeeds(string columns, string expected)
    {
        _files.Write(
            "both.epq",
            Lots.Model + "baseline small: Q = 50\nbaseline big: Q = 200\noutput saving = small - cost\npays = cost < big\n"
        );
        Assert.Equal(expected, _files.Run($"sweep ~/both.epq --vary K=50 --format csv --columns {columns}").Exits(0).Out.Split('\n')[1]);
    }

    [Fact]
    public void ABaselineThatNoWantedOutputNeedsIsNotSolved()
    {
        var compiled = new Toolchain.Setup(Study.Load("Teng2013")).Compiled;
        Assert.Equal([true, false, false], Outputs("Q").Select(double.IsFinite));
        Assert.Equal([true, true, true], Outputs("gain").Select(double.IsFinite));

        double[] Outputs(string wanted) =>
            new ModelSolver(compiled) { Wanted = [wanted] }
                .Solve(compiled.Defaults.Evaluate())
                .Outputs;
    }

    [Fact]
    public void ABadRowFailsAlone()
    {
        var run = Solve("K,room\n200,\nabc,\n\n-1,\n50,-1\n1,2,3\n,\"\"\n,100\n", "--format json").Exits(1);
        var rows = run.Json.Items();
        Assert.Equal(["optimal", "invalid", "invalid", "infeasible", "invalid", "optimal"], rows.Select(row => row.Text("status")));
        Assert.Equal(["Row 3", "Row 5", "Row 6", "Row 7"], rows[1..^1].Select(row => row.Text("reason")![..5]));
        rows[0].Near("decisions.Q", 200);
        rows[^1].Near("decisions.Q", 50);
        Assert.Contains("items.csv(3,1): error EPQ105", run.Error);
        Assert.Contains("No optimum in 4 of 6 rows.", run.Error);
    }

    [Fact]
    public void ColumnsThatSetNothingAreListedAndKeptApart()
    {
        var run = Solve("K,rooom,Q,status\n50,1,2,new\n", "--format csv").Exits(0);
        Assert.Contains("'rooom' (did you mean 'room'?), 'Q' (the model works it out), 'status'", run.Error);
        Assert.StartsWith("K,rooom,Q (input),status (input),status,Q,cost,large,active,reason\n50,1,2,new,optimal,", run.Out);
    }

    [Fact]
    public void ATableMustSetAParameter() => Solve("item,Q\nbolt,3\n", "").Refuses("names a parameter of Lots");

    [Theory]
    [InlineData("", 1, "1.250,")]
    [InlineData("--decimal comma", 0, "1250,500")]
    [InlineData("--decimal point", 0, "1.250,16")]
    public void TheDecimalMarkCanBeStated(string options, int code, string row) =>
        Assert.Equal($"K,Q\n{row}\n", Solve("item;K\na;1.250\n", $"{options} --relax store --columns K,Q:0 --format csv").Exits(code).Out);

    [Fact]
    public void RestrictionsFollowEachRow()
    {
        var run = Solve("room\n400\n-1\n100\n", "--fix Q=sqrt(room) --columns Q,status --format csv").Exits(1);
        Assert.Equal("Q,status\n20,optimal\n,invalid\n10,optimal\n", run.Out);
    }

    [Fact]
    public void SetFillsEmptyCellsOnly() =>
        Assert.Equal("Q\n300\n200\n", Solve("item,K\na,\nb,200\n", "--set K=450 --columns Q:0 --format csv").Exits(0).Out);

    [Fact]
    public void ProgressShowsOnATerminalAndIsWiped()
    {
        string[] arguments = ["sweep", _files.PathOf("lots.epq"), "--vary", "K=1:4:1"];
        Assert.Empty(Epq.Run(arguments).Error);
        Assert.Matches(
            @"^\r0 of 4 rows solved \(0%\).*\r +\r$",
            Epq.Run(arguments, terminal => terminal with { ShowsProgress = true }).Error
        );
    }

    [Fact]
    public void AnInterruptedRunLeavesTheOldFile()
    {
        var path = _files.Write("out.csv", "old");
        Epq.Run(
                ["sweep", _files.PathOf("lots.epq"), "--vary", "K=1:9:1", "-o", path],
                terminal => terminal with { Cancellation = new(true) }
            )
            .Exits(130);
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal(2, Directory.GetFiles(_files.Folder).Length);
    }

    [Fact]
    public void TheParallelMapReadsOnlyALittleAheadAndPassesOnFailures()
    {
        var read = 0;
        var squares = ParallelMap.Run(
            Enumerable.Range(0, int.MaxValue).Select(_ => read++),
            int.MaxValue,
            Func<int, int> () => n => 100 / (5000 - n)
        );
        Assert.Throws<DivideByZeroException>(() => squares.Count());
        Assert.InRange(read, 5000, 5000 + 2000 * Environment.ProcessorCount);
    }

    [Theory]
    [InlineData("--vary h=0.1:0.4:0.1,2 --columns h", "h|0.1|0.2|0.3|0.4|2")]
    [InlineData("--vary h=1/12:1/3:1/12 --columns h", "h|0.08333333333333333|0.16666666666666666|0.25|0.3333333333333333")]
    [InlineData("--vary K=200:50:-150 --vary h=1,4 --columns K,h,Q:0", "K,h,Q|200,1,200|200,4,100|50,1,100|50,4,50")]
    [InlineData(
        "--vary Q=50,200 --columns Q,cost:1,cycle:2,large,D",
        "Q,cost,cycle,large,D|50,125.0,0.50,false,100|200,125.0,2.00,true,100"
    )]
    public void SweepsStepExactly(string options, string expected) =>
        Assert.Equal(expected, _files.Run($"sweep ~/lots.epq {options} --format csv").Exits(0).Out.TrimEnd().Replace('\n', '|'));

    [Fact]
    public void ASweepsJsonHasItsInputs() =>
        _files.Run("sweep ~/lots.epq --vary K=50,200 --format json").Exits(0).Json.Near("1.input.K", 200).Near("1.objective", 200);

    // Two rows of Teng's Table 1.
    [Fact]
    public void ASweepRebuildsAPapersTable() =>
        Assert.Equal(
            "beta1,r,t1,ETPU,ETPU0,gain\n0.004,1828,0.140,694807,634728,9.5\n0.005,1613,0.133,696575,634728,9.7\n",
            Epq.Run(
                "sweep Teng2013 --set x=60000 --set R=1e6 --vary β₁=0.004:0.005:0.001 "
                    + "--columns β₁,r:0,t1:3,ETPU:0,ETPU0:0,gain:1 --format csv"
            ).Out
        );

    private Epq Solve(string table, string options)
    {
        _files.Write("items.csv", table);
        return _files.Run($"solve ~/lots.epq --data ~/items.csv {options}");
    }
}
