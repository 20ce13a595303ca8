using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using ImperfectEpq.Checking;

namespace ImperfectEpq.Tests;

/// <summary>
/// Runs the manual's examples. A block marked <c>epq NAME</c> or <c>latex NAME</c> is saved as that file; each command of a
/// <c>console</c> block must print the lines below it, with <c>...</c> for any left out; and C# blocks are compiled and run beside the
/// files. A block that has <c>using</c> lines gets no others, so it compiles as shown.
/// </summary>
public sealed partial class ManualTests
{
    public static TheoryData<string> Pages =>
        [
            "README.md",
            "CONTRIBUTING.md",
            .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => "docs/" + Path.GetFileName(path)),
        ];

    [Theory]
    [MemberData(nameof(Pages))]
    public void ExamplesWorkAndLinksLeadSomewhere(string page)
    {
        using var scratch = new Scratch();
        var text = File.ReadAllText(Repository.PathOf(page));
        var blocks = Block()
            .Matches(text)
            .ToLookup(
                block => block.Groups["language"].Value,
                block => (Name: block.Groups["name"].Value, Text: block.Groups["text"].Value)
            );
        foreach (var (name, content) in blocks["latex"].Concat(blocks["csv"]).Where(block => block.Name != ""))
            scratch.Write(name, content);
        var files = blocks["epq"]
            .Where(block => block.Name != "")
            .Select(block => Build.File(scratch.Write(block.Name, block.Text), block.Text))
            .ToList();
        foreach (
            var command in blocks["console"]
                .SelectMany(block =>
                    block.Text.Replace("\\\n", "", StringComparison.Ordinal).Split("$ epq ", StringSplitOptions.RemoveEmptyEntries)
                )
        )
            RunCommand(command.Split('\n'), scratch);
        foreach (var (_, code) in blocks["csharp"])
            RunCode(code, files);

        var folder = Path.GetDirectoryName(Repository.PathOf(page))!;
        Assert.All(
            Link().Matches(Block().Replace(text, "")),
            link => Assert.True(Path.Exists(Path.Combine(folder, link.Groups[1].Value)), link.Value)
        );
    }

    private static void RunCommand(string[] lines, Scratch scratch)
    {
        var run = Epq.Run([
            .. CommandLineParser
                .SplitCommandLine(lines[0])
                .Select(argument =>
                    File.Exists(scratch.PathOf(argument)) || lines[0].EndsWith($" -o {argument}", StringComparison.Ordinal)
                        ? scratch.PathOf(argument)
                    : argument.StartsWith("models", StringComparison.Ordinal) ? Repository.PathOf(argument)
                    : argument
                ),
        ]);
        Assert.True(run.Code < 2, run.Error);
        var printed = run.Out.Replace(scratch.Folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal).TrimEnd();
        var shown = string.Join('\n', lines.Skip(1)).TrimEnd();
        var pattern = string.Join(".*", Regex.Split(shown, @"\n?^\.\.\.$\n?", RegexOptions.Multiline).Select(Regex.Escape));
        Assert.True(Regex.IsMatch(printed, $"^{pattern}$", RegexOptions.Singleline), $"'epq {lines[0]}' prints\n{printed}");
    }

    private static void RunCode(string code, List<Microsoft.CodeAnalysis.AdditionalText> files)
    {
        // An example names a file as if it ran in its folder, and the tests share one working directory.
        foreach (var file in files)
            code = code.Replace($"\"{Path.GetFileName(file.Path)}\"", $"@\"{file.Path}\"", StringComparison.Ordinal);
        var usings = string.Concat(Using().Matches(code).Select(line => line.Value));
        var head = usings == "" ? "using System; using ImperfectEpq.Models; using Sample;" : usings;
        var body = Using().Replace(code, "");
        var program = $"{head} namespace Sample {{ }} internal static class Example {{ public static void Run() {{ {body} }} }}";
        Build.Load(files, program).GetType("Example")!.GetMethod("Run")!.Invoke(null, []);
    }

    [GeneratedRegex(@"^```(?<language>\w*) ?(?<name>\S*)\n(?<text>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^using [\w.]+;$", RegexOptions.Multiline)]
    private static partial Regex Using();

    [GeneratedRegex(@"\]\(([\w./-]+)(#[\w-]+)?\)")]
    private static partial Regex Link();
}
