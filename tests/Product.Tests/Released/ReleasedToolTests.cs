using System.Text.Json;

namespace ImperfectEpq.Tests;

/// <summary>Files and commands that worked with version 1.0.0 still do. What that version gave is in runs.json, from record.py.</summary>
public sealed class ReleasedToolTests
{
    private static readonly string Folder = Repository.PathOf("tests/Product.Tests/Released");
    private static readonly JsonElement Recorded = JsonSerializer.Deserialize<JsonElement>(
        File.ReadAllText(Path.Combine(Folder, "runs.json"))
    );

    public static TheoryData<string> Commands => [.. Recorded.At("runs").Items().Select(run => run.Text("command")!)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void ACommandKeepsItsExitCodeAndItsKeys(string command)
    {
        var released = Recorded.At("runs").Items().Single(run => run.Text("command") == command);
        var now = Epq.Run([.. command.Split(' ').Select(word => word.Replace("~", Folder))]).Exits(released.At("exit").GetInt32());
        if (released.At("json").Items() is [_, ..] facts)
            Assert.Empty(facts.Select(fact => fact.GetString()).Except(Facts(now.Json, "")));
    }

    [Fact]
    public void EveryCommandKeepsItsFlags() =>
        Assert.All(
            Recorded.At("flags").EnumerateObject(),
            command =>
            {
                var words = Epq.Run([command.Name, "--help"]).Exits(0).Out.Split([' ', ',', '\n', '\r']);
                Assert.Empty(command.Value.Items().Select(flag => flag.GetString()).Except(words));
            }
        );

    // Each key with its type, or with its value where programs branch on that.
    private static IEnumerable<string> Facts(JsonElement value, string path) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => value
                .EnumerateObject()
                .SelectMany(own => Facts(own.Value, $"{path}.{own.Name}"))
                .Append($"{path}: object"),
            JsonValueKind.Array => value.Items().SelectMany(own => Facts(own, path + "[]")).Append($"{path}: array"),
            JsonValueKind.Number => [$"{path}: number"],
            JsonValueKind.String when path.Split('.')[^1] is not ("status" or "verdict" or "kind") => [$"{path}: string"],
            _ => [$"{path}: {value.GetRawText()}"],
        };
}
