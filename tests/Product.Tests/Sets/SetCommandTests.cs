namespace ImperfectEpq.Tests;

/// <summary>The commands and the library on indexed models whose answers have closed forms.</summary>
public sealed class SetCommandTests : IDisposable
{
    // With K = 50, the lots are sqrt(100*D/(h + 2*price)): 200 and 300 with room enough, and half of that at the price 1.5.
    private const string Store = """
        model Store
        set Item from "items.csv"
        param D[Item], K[Item] = 50, h[Item] = 1, W = 250
        assume D, K, h, W > 0
        decide Q[Item] in (0, inf)
        minimize cost = sum(K[i]*D[i]/Q[i] + h[i]*Q[i]/2 for i in Item)
        require space: sum(Q[i] for i in Item) <= W
        output cycle[i in Item] = Q[i]/D[i]
        baseline same: Q = 125
        """;

    private const string Periods = """
        model M
        set T = 1..4
        param d[T] = [5, 10, 20, 8]
        decide x[T] in [0, inf)
        I[t in T] = (if t > 1 then I[t - 1] else 0) + x[t] - d[t]
        minimize cost = sum(x[t]^2/10 + I[t]/2 for t in T)
        require stock[t in T]: I[t] >= 0
        require most[t in T]: x[t] <= 12
        """;

    private readonly Scratch _scratch = new();

    public SetCommandTests()
    {
        _scratch.Write("store.epq", Store);
        _scratch.Write("items.csv", "Item,D\nbolt,400\n\"nut, hex\",900\n");
    }

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void AnOptimumNamesEachMemberAndPricesItsLimit()
    {
        var json = Json("solve ~/store.epq --certify")
            .Near("objective", 625)
            .Near("decisions.Q[bolt]", 100)
            .Near("outputs.cycle[nut, hex]", 1 / 6.0);
        json.Near("limits.0.shadowPrice", -1.5).Near("outputs.same", 645).Near("certificate.bound", 625, 1e-6);
        Assert.Equal("space", json.Text("active.0"));
        Assert.True(json.At("certificate.proved").GetBoolean());
    }

    [Theory]
    [InlineData("--relax space", 500)]
    [InlineData("--set W=1900 --set K=200", 1000)]
    [InlineData("--set W=900 --set K[bolt]=200 --set K=12.5", 550)]
    [InlineData("--relax space --fix Q[bolt]=D[bolt]/4", 550)]
    [InlineData("--relax space --grid Q[bolt]=50,100", 550)]
    [InlineData("--relax space --when \"Q[i] <= 100 for i in Item\"", 750)]
    public void AnOptionTakesOneMemberOrAll(string options, double cost) => Json($"solve ~/store.epq {options}").Near("objective", cost);

    [Fact]
    public void ATableReplacesTheMembersAndASettingOverridesItsColumn()
    {
        var path = _scratch.Write("other.csv", "code;D [1/yr];h\n=a;100;4\n");
        Json($"solve ~/store.epq --table Item={path}").Near("decisions.Q[=a]", 50);
        Json($"solve ~/store.epq --table Item={path} --set h[=a]=1").Near("decisions.Q[=a]", 100);
    }

    [Fact]
    public void TextAndCsvHaveARowForEachMember()
    {
        Assert.Matches(@"Item +Q +cycle\nbolt +100\.0000 +0\.2500000\nnut, hex +150\.0000", _scratch.Run("solve ~/store.epq").Exits(0).Out);
        Assert.Equal(
            "Item,Q,cost\nbolt,100.0,625\n\"nut, hex\",150.0,625\n",
            _scratch.Run("solve ~/store.epq --format csv --columns Q:1,cost:0").Exits(0).Out
        );
    }

    [Fact]
    public void ASweepAndATableOfScenariosSolveOnceForEachRow()
    {
        Json("sweep ~/store.epq --vary W=250,900").Near("0.objective", 625).Near("1.decisions.Q[bolt]", 200);
        _scratch.Write("cases.csv", "W,K[bolt]\n900,200\n");
        Json("solve ~/store.epq --data ~/cases.csv").Near("0.objective", 700);
    }

    [Fact]
    public void DerivativesPassThroughSumsAndRecurrences()
    {
        _scratch.Write(
            "m.epq",
            """
            model M
            set T = 1..3
            decide x[T]
            s[t in T] = x[t]*(if t > 1 then s[t - 1] else 1)
            minimize f = s[3] + sum(t*x[t] for t in T)^2
            """
        );
        var json = Json("eval ~/m.epq --at x=2 --at x[3]=5")
            .Near("value", 20 + 21 * 21)
            .Near("gradient.0", 10 + 42)
            .Near("gradient.2", 4 + 126);
        json.Near("hessian.0.1", 5 + 4).Near("hessian.2.1", 2 + 12).Near("hessian.2.2", 18);
        Assert.Equal("x[3]", json.Text("variables.2"));
    }

    [Fact]
    public void SensitivityGivesTheSlopesOfTheClosedForm()
    {
        var effects = Json("sensitivity ~/store.epq").At("sensitivity").Items().ToDictionary(own => own.Text("parameter")!);
        effects["W"].Near("objective.derivative", -1.5, 1e-7).Near("decisions.Q[bolt].derivative", 0.4, 1e-7);
        effects["K[bolt]"].Near("objective.derivative", 4, 1e-7).Near("decisions.Q[bolt].elasticity", 0.3, 1e-7);
    }

    [Fact]
    public void TheLibraryListsEachMembersValues()
    {
        var model = ModelFile.Load(_scratch.PathOf("store.epq")).Model();
        Assert.Equal(["Q[bolt]", "Q[nut, hex]"], model.Decisions.Select(own => own.Name));
        Assert.Equal(-1.5, model.Solve().Constraint("space").ShadowPrice, 1e-9);
        Assert.Equal([400, 600], model.With("K", 200).Relax("space").Solve().ValuesOf("Q"), (a, b) => Math.Abs(a - b) < 1e-7);
        Assert.Equal(-1.5, model.Evaluate([100, 100]).Objective.Gradient[0], 1e-12);
        Assert.Equal(SolveStatus.Invalid, model.With("D[bolt]", -1).Solve().Status);
        Assert.True(model.Certify().Proved);
        Assert.Throws<OperationCanceledException>(() => model.Solve(new(canceled: true)));
    }

    [Theory]
    [InlineData("Item,D\nbolt,400\nbolt,900\n", "the member 'bolt' twice, in row 2 of")]
    [InlineData("Item,D\nbolt,400\n,900\n", "has no name, in row 3 of")]
    [InlineData("Item,D\n", "The set Item has no members")]
    [InlineData("Item,h\nbolt,4\n", "has no column D, and there is no default")]
    [InlineData("Item,D,h\nbolt,400,1\nnut,,1\n", "D[nut] (row 3 of")]
    [InlineData("Item,D\nbolt,400\nnut,-9\n", "D > 0 does not hold for D[nut] = -9 (row 3 of")]
    [InlineData("Item,D\nbolt,400\nnut,many\n", "The member is 'nut'")]
    public void ABadTableIsRefusedByMemberAndRow(string table, string message)
    {
        _scratch.Write("items.csv", table);
        _scratch.Run("solve ~/store.epq").Refuses(message);
    }

    [Theory]
    [InlineData("param e[S] = [1, 2]", "(5,7): error EPQ143: The list for e has 2 value(s), and S has 3 member(s)")]
    [InlineData("param e[S, T] = [[1, 2], [3], [4, 5]]", "This list has 1 value(s), and the first has 2")]
    [InlineData("require r[t in T]: y[t + 1] >= 0", "In r[2], there is no y[3]: 3 is outside T, which is 1..2")]
    [InlineData("g[t in T] = t\nrequire r[t in T]: y[t] >= g[t - 1]", "0 is outside T")]
    [InlineData("require r: x[d] >= 0", "'d' is not a member of S")]
    [InlineData("require r: x >= 0", "'x' takes a subscript for each of its sets: S")]
    [InlineData("require r[i in S]: x[i] >= 2*i", "'i' is a member of S, and not a number")]
    [InlineData("require r[t in T]: x[t] >= 0", "'t' is not a member of S, or an index that runs over it")]
    [InlineData("require r[i in S when x[i] > 0]: x[i] >= 1", "cannot depend on 'x[i]'")]
    [InlineData("g[t in T] = g[t] + 1\nrequire r: g[1] >= y[1]", "g[1] depends on itself")]
    [InlineData("output z = sum(1 for i in U)", "'U' is not a set")]
    [InlineData("set V = 3..2", "The set V, 3..2, has no members")]
    [InlineData("set V = p, p", "the member 'p' twice")]
    [InlineData("param k = 2\noutput z = k[1 + k]", "'k' is not declared with an index")]
    public void ABadModelIsRefusedAtItsPlace(string statements, string message)
    {
        _scratch.Write(
            "m.epq",
            $"model M\nset S = a, b, c\nset T = 1..2\ndecide x[S], y[T]\n{statements}\nminimize f = sum(x[i]^2 for i in S) + "
                + $"sum(y[t]^2 for t in T)"
        );
        _scratch.Run("solve ~/m.epq").Refuses(message);
    }

    // A product of decisions has no pattern. Its optimum has each x at 2^(1/(n + 1)).
    [Fact]
    public void AStructureWithNoPatternIsSolvedWhileSmallAndThenRefused()
    {
        _scratch.Write(
            "m.epq",
            """
            model M
            param n integer = 3
            set T = 1..n
            decide x[T] in (0, inf)
            minimize f = sum(x[t] for t in T) + 2/prod(x[t] for t in T)
            """
        );
        Json("solve ~/m.epq").Near("decisions.x[2]", Math.Pow(2, 0.25), 1e-7);
        _scratch.Run("solve ~/m.epq --set n=500").Refuses("because it takes a product over a set of what depends on decisions");
    }

    [Theory]
    [InlineData("minimize f = sum(1/x[t] for t in T)\nrequire r: sum(x[t] for t in T when t > 1) <= 9", "not-attained")]
    [InlineData("maximize f = sum(x[t] for t in T)\nrequire r: sum(x[t] for t in T when t > 1) <= 9", "unbounded")]
    [InlineData("minimize f = sum(x[t] for t in T)\nrequire r: sum(x[t] + 1/x[t] for t in T) <= 199", "infeasible")]
    [InlineData("minimize f = sum(1/x[t] for t in T)\nrequire r: sum(x[t] for t in T) < 9", "not-attained")]
    public void ALargeModelWithNoOptimumSaysSo(string statements, string status)
    {
        _scratch.Write("m.epq", $"model M\nset T = 1..100\ndecide x[T] in (0, inf)\n{statements}");
        Assert.Equal(status, _scratch.Run("solve ~/m.epq --format json").Exits(1).Json.Text("status"));
    }

    // Each x is best at 1, where it costs 2. With so many, no other solver can make up for a fault.
    [Theory]
    [InlineData("--fix x[7]=2", 200.5)]
    [InlineData("--grid x[7]=0.25,4,2", 200.5)]
    [InlineData("--when \"x[t] >= 2 for t in T when t > 90\"", 205)]
    public void ALargeModelIsRestrictedMemberByMember(string options, double cost)
    {
        _scratch.Write("m.epq", "model M\nset T = 1..100\ndecide x[T] in (0, inf)\nminimize f = sum(x[t] + 1/x[t] for t in T)");
        Json($"solve ~/m.epq {options}").Near("objective", cost);
    }

    // One more unit of room lets a lot of 100 grow, at the slope 1 - 40000/100^2; lots that are at their largest gain nothing.
    [Theory]
    [InlineData("[100, inf)", -3)]
    [InlineData("(0, 100]", 0)]
    public void ALimitThatTiesWithRangesHasThePriceOfLooseningIt(string range, double price)
    {
        _scratch.Write("m.epq", $"model M\nset T = 1..13\ndecide x[T] in {range}\nminimize f = sum(40000/x[t] + x[t] for t in T)");
        Json("solve ~/m.epq --when \"sum(x[t] for t in T) <= 1300\"").Near("limits.0.shadowPrice", price, 1e-4);
    }

    // The plan is 11, 12, 12 and then the last demand, at the marginal cost x/5. A unit less of the third stock saves 2.2 in the first
    // period and 1.5 of holding, and has to be made in the last. With no last demand, the third stock keeps the fourth from falling.
    [Theory]
    [InlineData(8, -2.1, -2.1)]
    [InlineData(0, -3.7, 0)]
    public void AStockThatRunsOutHasItsPrice(int last, double third, double fourth)
    {
        var best = ModelFile.Parse(Periods).Model().With("d[4]", last).Solve();
        Assert.Equal(third, best.Constraint("stock[3]").ShadowPrice, 1e-4);
        Assert.Equal(fourth, best.Constraint("stock[4]").ShadowPrice, 1e-4);
    }

    // The first three periods must make 12 each to meet their demand of 36, so the cost is (3*144 + 64)/10 + (6 + 8)/2.
    [Fact]
    public void APlanWhoseCapacityJustMeetsDemandIsAccurate()
    {
        var best = ModelFile.Parse(Periods).Model().With("d[1]", 6).Solve();
        Assert.Equal(56.6, best.Objective, 1e-7);
        Assert.Equal(8, best["x[4]"], 1e-6);
    }

    // Making 50 in every period is a local optimum, and far from the best.
    [Fact]
    public void AConcavePlanIsRefusedRatherThanSolvedLocally()
    {
        _scratch.Write(
            "m.epq",
            """
            model M
            set T = 1..13
            decide x[T] in [0, inf)
            I[t in T] = (if t > 1 then I[t - 1] else 0) + x[t] - 50
            require met[t in T]: I[t] >= 0
            minimize f = sum(30*sqrt(x[t]) + I[t] for t in T)
            """
        );
        _scratch.Run("solve ~/m.epq").Refuses("it is not convex");
    }

    // Each period makes what it needs, unless a unit made one period earlier and held is cheaper: never, as 1 + 1 > 1.5.
    [Fact]
    public void APlanWithKinksAndARecurrenceIsSolvedOverManyPeriods()
    {
        _scratch.Write(
            "m.epq",
            """
            model M
            set T = 1..400
            d[t in T] = 10 + t/100
            decide x[T] in [0, inf)
            I[t in T] = (if t > 1 then I[t - 1] else 0) + x[t] - d[t]
            minimize f = sum(x[t] + 0.5*max(x[t] - 12, 0) + max(I[t], 0) + 9*max(-I[t], 0) for t in T)
            """
        );
        Json("solve ~/m.epq").Near("objective", Enumerable.Range(1, 400).Sum(t => 10 + t / 100.0 + 0.5 * Math.Max(t / 100.0 - 2, 0)));
    }

    [Fact]
    public void TheWordsOfSetsStayOrdinaryNames()
    {
        _scratch.Write("m.epq", "model M\nparam count = 2\nset = count + 1\ndecide x\nminimize f = (x - set)^2 + E[count]");
        Json("solve ~/m.epq").Near("decisions.x", 3).Near("objective", 2);
    }

    private System.Text.Json.JsonElement Json(string command) => _scratch.Run(command + " --format json").Exits(0).Json;
}
