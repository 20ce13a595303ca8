using System.Text.RegularExpressions;
using ImperfectEpq.Checking;
using Xunit.Abstractions;

namespace ImperfectEpq.Tests.Checking;

/// <summary>Breaks true claims by one seeded edit of their text. The edits are written apart from those that repairs try.</summary>
public sealed partial class MutationTests(ITestOutputHelper output)
{
    private const int MutantsOfEach = 10;

    // In these formulas every token matters and no two names are equal, so each edit makes the claim false.
    private static readonly (string Model, string Left, string Right, string Clauses, string[] Names)[] TrueClaims =
    [
        ("Teng2013", "E[TR]", "M*t1*(s - E[p]*(s - v))", "", ["a", "h", "K", "c"]),
        ("Teng2013", "diff(ETPU, t1, 2)", "-2*a*(K + r)/(M*(1 - E[p])*t1^3)", "", ["h", "s", "v", "c"]),
        ("Teng2013", "TC", "K + r + c*M*t1 + d*M*t1 + h*((M - a)*t1^2/2 + ((1 - p)*M - a)^2*t1^2/(2*a))", "when x >= M", ["s", "v", "R"]),
        (
            "Teng2013",
            "stationary t1",
            "sqrt(6*a*(K + r)/(h*M^2*(beta^2 - 3*beta + 3) - 3*h*M*a*(1 - beta)))",
            "when x >= M",
            ["s", "v", "d"]
        ),
        ("Hsu2009", "I1(t1)", "(M - a)*(1 - exp(-theta*t1))/theta", "", ["b", "h", "d"]),
        ("Hsu2009", "T", "t1 + ln(1 + theta*(I1(t1) - p*M*t1)/b)/theta", "", ["a", "h", "d"]),
        ("Ouyang2013", "diff(JTC, q, 2)", "2*D*(m*A + S + m*CT)/(m*(1 - lambda)*q^3)", "when inspect", ["P", "Cs", "x"]),
        ("TaiComplete", "T3", "(1 - alpha)*lambda*T/(alpha*pr + (1 - alpha)*alphar*pr)", "", ["K", "hs", "cs"]),
    ];

    [Fact]
    public void RefutesEveryMutantAndRepairsNineInTen()
    {
        var random = new Random(4);
        var (refuted, repaired) = (0, 0);
        foreach (var (model, left, right, clauses, names) in TrueClaims)
        {
            Assert.Equal(Verdict.Proved, Claims.Check($"{left} = {right} {clauses}", model).Verdict);
            foreach (var mutant in Mutants(right, names, random).Distinct().OrderBy(_ => random.Next()).Take(MutantsOfEach))
            {
                var (result, errors) = Claims.Run($"{left} = {mutant} {clauses}", model, repairs: true);
                output.WriteLine($"{mutant}: {result.Verdict}, {result.Repair?.Edit ?? "no repair"}");

                // An edit under a root or a logarithm can leave the formula with no value anywhere.
                if (errors is [{ Kind.Id: "EPQ071" }])
                    continue;
                Assert.True(result.Verdict == Verdict.Refuted, $"{left} = {mutant}: {result.Verdict}, {result.Reason}");
                (refuted, repaired) = (refuted + 1, repaired + (result.Repair is null ? 0 : 1));
            }
        }

        output.WriteLine($"{repaired} of {refuted} repaired");
        Assert.InRange(refuted, 0.9 * MutantsOfEach * TrueClaims.Length, MutantsOfEach * TrueClaims.Length);
        Assert.InRange(repaired, 0.9 * refuted, refuted);
    }

    private static IEnumerable<string> Mutants(string formula, string[] names, Random random)
    {
        foreach (Match token in Token().Matches(formula))
        {
            var name = names[random.Next(names.Length)];
            string[] edits = token.Value switch
            {
                "+" => ["-"],
                "-" => [token.Index == 0 || formula[token.Index - 1] == '(' ? "" : "+"],
                "*" => ["/"],
                "/" => ["*"],
                ['*', ..] => ["", "*" + name],
                ['^', ..] => ["", "^4"],
                [>= '0' and <= '9', ..] => [token.Value + "7", "5"],
                _ => [name, $"{token.Value}*{name}"],
            };
            foreach (var edit in edits)
                yield return formula[..token.Index] + edit + formula[(token.Index + token.Length)..];
        }

        foreach (Match group in Group().Matches(formula))
            yield return formula[..group.Index] + $"({group.Groups[1]}){group.Groups[2]}" + formula[(group.Index + group.Length)..];
    }

    [GeneratedRegex(@"\*[A-Za-z]\w*(?![\w(\[^])|\^\d|[-+*/]|\b\d+\b|(?<![\w\[])[A-Za-z]\w*(?![\w(\[])")]
    private static partial Regex Token();

    [GeneratedRegex(@"(?<=[*/])\((\w+)( [-+] \w+)\)")]
    private static partial Regex Group();
}
