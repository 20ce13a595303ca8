using System.Text.Json;

namespace ImperfectEpq.Tests;

/// <summary>Small files with their right answers, which come from mpmath or from closed forms and never from this tool.</summary>
public sealed class CaseTests
{
    private static readonly string Claims = Repository.PathOf("tests/Product.Tests/Cases/Claims");
    private static readonly string Values = Repository.PathOf("tests/Product.Tests/Cases/Values");

    // The first word of a claim's label says what it is. One that has no value anywhere is void, and a hard one may be refused.
    private static readonly Dictionary<string, string[]> RightVerdicts = new()
    {
        ["true"] = ["proved"],
        ["holds"] = ["proved", "agrees"],
        ["false"] = ["refuted"],
        ["void"] = ["refuted", "undecided"],
        ["hard-false"] = ["refuted", "undecided"],
        ["hard-true"] = ["proved", "agrees", "undecided"],
    };

    private static readonly Dictionary<string, JsonElement> Answers = JsonSerializer
        .Deserialize<JsonElement>(File.ReadAllText(Path.Combine(Values, "answers.json")))
        .EnumerateArray()
        .ToDictionary(answer => answer.Text("name")!);

    public static TheoryData<string> ClaimFiles => [.. Directory.GetFiles(Claims).Select(path => Path.GetFileName(path))];
    public static TheoryData<string> ValueNames => [.. Answers.Keys];

    [Theory]
    [MemberData(nameof(ClaimFiles))]
    public void EachClaimGetsTheVerdictInItsLabel(string file)
    {
        var path = Path.Combine(Claims, file);
        var results = Epq.Run(["check", path, "--format", "json"]).Json.At("results").Items();
        Assert.Equal(File.ReadLines(path).Count(line => line.StartsWith("claim ", StringComparison.Ordinal)), results.Count);
        Assert.Empty(
            results
                .Select(result => (Label: result.Text("label")!, Verdict: result.Text("verdict")!))
                .Where(result => !RightVerdicts[result.Label.Split(' ')[0]].Contains(result.Verdict))
                .Select(result => $"{result.Label}: {result.Verdict}")
                .ToList()
        );
        Assert.DoesNotContain(results, result => result.Text("reason")!.Contains("at fault", StringComparison.Ordinal));
    }

    [Fact]
    public void AnImpossibleLawIsAnErrorAndNotAVerdict()
    {
        var result = Epq.Run(["check", Path.Combine(Values, "impossible-moments.epq")]);
        Assert.Equal((2, ""), (result.Code, result.Out));
        Assert.Contains("(7,12): error EPQ052", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(ValueNames))]
    public void ACommandGivesTheRightAnswer(string name)
    {
        var answer = Answers[name];
        var arguments = answer.At("args").Items().Select((word, i) => i == 1 ? Path.Combine(Values, $"{word}") : $"{word}");
        var json = Epq.Run([.. arguments, "--format", "json"]).Json;
        Assert.True(Matches(json, answer.At("want"), Setting("tolerance", 1e-8), Setting("floor", 1e-12)), json.ToString());

        double Setting(string key, double usual) => answer.TryGetProperty(key, out var given) ? given.GetDouble() : usual;
    }

    // At an optimum the objective is level, so decisions have half its digits.
    private static bool Matches(JsonElement actual, JsonElement wanted, double tolerance, double floor) =>
        (wanted.ValueKind, actual.ValueKind) switch
        {
            (JsonValueKind.Object, _) when wanted.TryGetProperty("any", out var options) => options
                .Items()
                .Exists(option => Matches(actual, option, tolerance, floor)),
            (JsonValueKind.Object, JsonValueKind.Object) => wanted
                .EnumerateObject()
                .All(part =>
                    actual.TryGetProperty(part.Name, out var own)
                    && Matches(own, part.Value, part.Name == "decisions" ? Math.Sqrt(tolerance) : tolerance, floor)
                ),
            (JsonValueKind.Array, JsonValueKind.Array) => actual.GetArrayLength() == wanted.GetArrayLength()
                && actual.Items().Zip(wanted.Items()).All(own => Matches(own.First, own.Second, tolerance, floor)),
            (JsonValueKind.Number, JsonValueKind.Number) => Math.Abs(actual.GetDouble() - wanted.GetDouble())
                <= Math.Max(floor, tolerance * Math.Abs(wanted.GetDouble())),
            _ => JsonElement.DeepEquals(actual, wanted),
        };
}
