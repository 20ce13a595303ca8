using System.CommandLine.Parsing;
using System.Text.Json;
using ImperfectEpq.Cli;

namespace ImperfectEpq.Tests;

/// <summary>What one run of the tool gave.</summary>
internal sealed record Epq(int Code, string Out, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    /// <summary>Runs the tool in this process. Quotes keep an argument together, as in a shell.</summary>
    public static Epq Run(string commandLine) => Run([.. CommandLineParser.SplitCommandLine(commandLine)]);

    public static Epq Run(IReadOnlyList<string> arguments, Func<Terminal, Terminal>? adjust = null)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new() { NewLine = "\n" };
        var terminal = new Terminal(output, error);
        var code = Tool.Run(arguments, adjust?.Invoke(terminal) ?? terminal);
        return new((int)code, output.ToString(), error.ToString());
    }

    /// <summary>This run, once its exit code has been checked.</summary>
    public Epq Exits(int expected)
    {
        Assert.True(Code == expected, $"The exit code is {Code}, not {expected}.\n{Error}\n{Out}");
        return this;
    }

    /// <summary>Checks that this run refused its input in these words, with no result and no trace.</summary>
    public void Refuses(string message)
    {
        Assert.Contains(message, Exits(2).Error);
        Assert.DoesNotContain("   at ", Error);
        Assert.Empty(Out);
    }
}

internal static class JsonAsserts
{
    /// <summary>The value at a path such as "decisions.r" or "limits.0.name".</summary>
    public static JsonElement At(this JsonElement json, string path) =>
        path.Split('.').Aggregate(json, (inner, step) => int.TryParse(step, out var index) ? inner[index] : inner.GetProperty(step));

    public static string? Text(this JsonElement json, string path) => json.At(path).GetString();

    public static List<JsonElement> Items(this JsonElement json) => [.. json.EnumerateArray()];

    public static JsonElement Near(this JsonElement json, string path, double expected, double relative = 1e-9)
    {
        Assert.Equal(expected, json.At(path).GetDouble(), relative * Math.Abs(expected));
        return json;
    }
}
