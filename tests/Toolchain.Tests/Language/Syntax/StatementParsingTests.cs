namespace ImperfectEpq.Tests.Language;

public class StatementParsingTests
{
    [Theory]
    [InlineData("param K = 8, L = 1/12 \"lead\"", "param K = 8; param L = (1 / 12) <lead>")]
    [InlineData("param a = 1 \"one\", b = 2 “two”", "param a = 1 <one>; param b = 2 <two>")]
    [InlineData("x = 1 \"a \\\"b\\\" \\\\ C:\\new # “c”\"", "x := 1 <a \"b\" \\ C:\\new # “c”>")]
    [InlineData("assume a, h > 0, 0 <= f < 1", "assume (a > 0) 'a > 0'; assume (h > 0) 'h > 0'; assume (0 <= f < 1) '0 <= f < 1'")]
    [InlineData("assume M, x > a", "assume (M > a) 'M > a'; assume (x > a) 'x > a'")]
    [InlineData("assume g, 0 ≤ f < # why\n 1", "assume (0 <= g < 1) '0 ≤ g < 1'; assume (0 <= f < 1) '0 ≤ f < 1'")]
    [InlineData("assume a > 0 or b > 0, valid", "assume ((a > 0) or (b > 0)) 'a > 0 or b > 0'; assume valid 'valid'")]
    [InlineData("decide a, b in (0, inf)", "decide a in (0, inf); decide b in (0, inf)")]
    [InlineData("decide a in [0,1], b integer in [1, inf)", "decide a in [0, 1]; decide b integer in [1, inf)")]
    [InlineData("decide m, n integer ∈ (0, N], z", "decide m integer in (0, N]; decide n integer in (0, N]; decide z")]
    [InlineData("f(t, u) = t*u", "f(t, u) := (t * u)")]
    [InlineData("inspect = lambda > lambdaL", "inspect := (lambda > lambdaL)")]
    [InlineData("random p ~ Uniform(0, b) \"share\"", "random p ~ Uniform(0, b) <share>")]
    [InlineData("ode I′(t) = P - θ*I(t), I(t0 + 1) = I0", "ode I in t: (P - (theta * I(t))), I0 at (t0 + 1)")]
    [InlineData("solve u in [0, T], w: u = w, I(w) = 0", "solve u in [0, T], w: (u = w), (I(w) = 0)")]
    [InlineData("minimize cost", "min cost = none")]
    [InlineData("maximize P = a - b", "max P = (a - b)")]
    [InlineData("require ok: 0 <= x <= 1 and y = 2", "require ok: ((0 <= x <= 1) and (y = 2))")]
    [InlineData("output a, b = 2*a \"twice\"", "output a = none; output b = (2 * a) <twice>")]
    [InlineData("baseline P0: r = 0, m = 1", "baseline P0: r = 0, m = 1")]
    [InlineData("plot \"Stock\": I(t) for t in [0, T]", "plot Stock: I(t) for t in [0, T]")]
    [InlineData("drop gain, \"Stock\"", "drop gain; drop Stock")]
    [InlineData("output = 3\nparam = 2\nmodel = 1\ncheck(t) = t", "output := 3; param := 2; model := 1; check(t) := t")]
    [InlineData("x = 1\nfrom = 2\ngrid(t) = t\nfix = 1\nat = 0", "x := 1; from := 2; grid(t) := t; fix := 1; at := 0")]
    [InlineData("param param = 1\noutput output\ndecide integer", "param param = 1; output output = none; decide integer")]
    [InlineData("x = a +\n\n # why\n b\n - c\ny = 2", "x := (a + b - c); y := 2")]
    [InlineData("x = 2*\n output \"units\"", "x := (2 * output) <units>")]
    [InlineData("x = subs(f,\n p = 1,\n r = 0\n)", "x := subs(f, (p = 1), (r = 0))")]
    [InlineData("x =\n if c\n then 1\n else\n 2", "x := (if c then 1 else 2)")]
    [InlineData("param a = 1,\n b = 2\nrequire r:\n a > b", "param a = 1; param b = 2; require r: (a > b)")]
    [InlineData("x = inf\ry = 2\r\nz = 3\u2028w = 4", "x := inf; y := 2; z := 3; w := 4")]
    public void ReadsDeclarations(string text, string expected)
    {
        var (file, errors) = SyntaxOutline.Parse("model M\n" + text);
        Assert.Empty(errors);
        Assert.Equal(expected, string.Join("; ", Assert.Single(file.Models).Statements.Select(SyntaxOutline.Of)));
    }

    [Theory]
    [InlineData("claim \"1\": a = b \"why\"", "1: (a = b) <why>")]
    [InlineData("claim \"1\": a < t\n when a > 0\n for t, u in (0, 1]", "1: (a < t) | for t in (0, 1], u in (0, 1] | when (a > 0)")]
    [InlineData("claim \"1\": a > 0 with defaults, f(t) = t with x = 1", "1: (a > 0) | defaults | with f(t) := t, x := 1")]
    [InlineData("claim \"1\" with defaults = 2: a > 0", "1: (a > 0) | with defaults := 2")]
    [InlineData("claim \"1\": a ≈ b when c as θ → ∞ with x = 1", "1: a ~= b as theta -> inf | when c | with x := 1")]
    [InlineData("claim \"1\": stationary t = f(p), r = 0 when c", "1: stationary at t = f(p), r = 0 | when c")]
    [InlineData("claim \"1\": concave(P)", "1: P is concave in []")]
    [InlineData("claim \"1\": convex(a*b, a, b)", "1: (a * b) is convex in [a, b]")]
    [InlineData("claim \"1\": stationary = convex + concave", "1: (stationary = (convex + concave))")]
    [InlineData("claim \"1\": convex(x) > 0", "1: (convex(x) > 0)")]
    [InlineData(
        "example \"1\" with x = 6 fix r = 0: t = 0.0550, g = −76, ok = Yes",
        "1: t '0.0550', g '-76', ok 'Yes' | with x := 6 | fix r = 0"
    )]
    [InlineData("example \"1\": t = 1e-3 relax a, b", "1: t '1e-3' | relax a, b")]
    [InlineData("example \"1\"\n grid r = [1:9:2, 25], m = [1]:\n t = 1", "1: t '1' | grid r [1:9:2, 25], m [1]")]
    [InlineData("table \"1\"\n from \"tables\\t1.csv\"\n given m\n fix r = 0", "1: tables\\t1.csv | fix r = 0 | given m")]
    [InlineData("table \"1\" with x = from from \"t.csv\"", "1: t.csv | with x := from")]
    [InlineData("note \"1\" \"text\"", "1: text")]
    [InlineData("erratum \"1\" \"why\"", "1: why; claim none; cells []; rows none")]
    [InlineData("erratum \"1\" \"why\": a = 2*b when c", "1: why; claim (a = (2 * b)); cells []; rows none | when c")]
    [InlineData("erratum \"1\" \"why\": stationary t = 1, r = 2", "1: why; claim stationary at t = 1, r = 2; cells []; rows none")]
    [InlineData("erratum \"1\" \"why\" at b = 1: P = 702306", "1: why; claim (P = 702306); cells [P '702306']; rows (b = 1)")]
    [InlineData("erratum \"1\" \"why\"\n at b != 1, c = 2: P0, gain", "1: why; claim none; cells [P0, gain]; rows ((b != 1) and (c = 2))")]
    [InlineData("erratum \"1\" \"why\": t1, P = -6.50", "1: why; claim none; cells [t1, P '-6.50']; rows none")]
    public void ReadsCheckItems(string text, string expected)
    {
        var (file, errors) = SyntaxOutline.Parse("check M\n" + text);
        Assert.Empty(errors);
        Assert.Equal(expected, SyntaxOutline.Of(Assert.Single(Assert.Single(file.Checks).Items)));
    }

    [Fact]
    public void SortsStatementsIntoSections()
    {
        var (file, errors) = SyntaxOutline.Parse(
            """
            import "../a.epq"
            private model B extends A "variant"
            x = 1
            check B "paper"
            solve y: y = x
            claim "1": y = 1
            model C
            """
        );
        Assert.Empty(errors);
        Assert.Equal("../a.epq", Assert.Single(file.Imports).Path);
        Assert.Equal(
            [("B", "A", true, "variant", 1), ("C", null, false, null, 0)],
            file.Models.Select(model => (model.Name.Name, model.Base?.Name, model.IsPrivate, model.Description, model.Statements.Count))
        );
        var check = Assert.Single(file.Checks);
        Assert.Equal(("B", "paper", 1, 1), (check.Model.Name, check.Description, check.Declarations.Count, check.Items.Count));
    }

    [Theory]
    [InlineData("x = (1 + 2", "EPQ005", "x")]
    [InlineData("x = (1 +\nw = 2", "EPQ005", "x, w")]
    [InlineData("x = f(1, \"open", "EPQ002", "x")]
    [InlineData("f(t) = 2t", "EPQ004", "f")]
    [InlineData("param a = (1, b = 2", "EPQ003", "a, b")]
    [InlineData("param a = 50,000, b = 2", "EPQ013", "a, b")]
    [InlineData("parameter a = 1, b = 2", "EPQ008", "a, b")]
    [InlineData("decide q in (0, hi, m integer", "EPQ003", "q")]
    [InlineData("solve u, w: u > 0, v = 1", "EPQ011", "u, w")]
    [InlineData("assume a, b >> 0", "EPQ003", "")]
    [InlineData("in = 3", "EPQ007", "")]
    [InlineData("x = 1 +\nassume a > 0 0", "EPQ003 EPQ004", "x]; broken[")]
    public void GoesOnAfterAnError(string text, string ids, string names)
    {
        var (file, errors) = SyntaxOutline.Parse($"model M\ny = 1\n{text}\nz = 2");
        Assert.Equal(ids, string.Join(" ", errors.Select(error => error.Kind.Id)));
        Assert.Equal($"y := 1; broken[{names}]; z := 2", string.Join("; ", file.Models[0].Statements.Select(SyntaxOutline.Of)));
    }

    [Fact]
    public Task ExplainsEveryErrorOfAFile()
    {
        var (_, errors) = SyntaxOutline.Parse(
            $"""
            early = 1
            alsoEarly = 2
            model M extends
            param rate = 5%
            param K = 500 "setup cost
            param h
            param a = 50,000
            cost = 2a + 1
            stock = h*(a + K
            spare = a + K)
            when = 3
            parameter b = 1
            claim "(1)": a > 0
            require x >= 0
            minimize K/q + h*q
            solve T: I(T) > 0
            ode I'(t) = -a, J(0) = 0
            random p = Uniform(0, 1)
            decide q in 0..1
            T' = 3
            huge = 1e999
            deep = {new string('(', 300)}
            param hidden = 1 {'\u001B'}[31m
            check M
            param late = 1
            claim "(2)": a ~= b
            claim (3): a = b
            claim "(4)": convex(f, 2*x)
            example "1": Q = 9,234
            example "2": Q = 1/3
            table "1" with x = 1
            """
        );
        return Verifier.Verify(string.Join("\n", errors));
    }
}
