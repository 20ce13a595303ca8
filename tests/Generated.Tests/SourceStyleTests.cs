using Microsoft.CodeAnalysis.CSharp;

namespace ImperfectEpq.Tests;

/// <summary>The rules of .editorconfig that the whitespace formatter does not hold.</summary>
public sealed class SourceStyleTests
{
    private const int LongestLine = 140;

    private static readonly string[] Folders = ["generator", "tests", "docs"];

    private static IEnumerable<string> Files =>
        Folders
            .SelectMany(folder => Directory.EnumerateFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories))
            .Where(path => !path.Split(Path.DirectorySeparatorChar).Contains("obj"));

    [Fact]
    public void NoLineIsLongerThanTheEditorConfigAllows()
    {
        Assert.Contains($"max_line_length = {LongestLine}", File.ReadLines(Repository.PathOf(".editorconfig")));
        Assert.Empty(
            from path in Files
            from line in File.ReadLines(path).Index()
            where line.Item.Length > LongestLine
            select $"{path}({line.Index + 1})"
        );
    }

    [Fact]
    public void ImportsAreInOrder() => Assert.Empty(Files.Where(path => !HasOrderedImports(File.ReadLines(path))).ToList());

    // Namespaces, then static imports, then aliases; within each, System comes first.
    private static bool HasOrderedImports(IEnumerable<string> lines)
    {
        var header = string.Join('\n', lines.TakeWhile(line => line.Length == 0 || line.StartsWith("using ", StringComparison.Ordinal)));
        var imports = SyntaxFactory.ParseCompilationUnit(header).Usings;
        return imports.SequenceEqual(
            imports
                .OrderBy(import => import.Alias is not null)
                .ThenBy(import => import.StaticKeyword.Text.Length > 0)
                .ThenBy(import => import.Alias is null && import.NamespaceOrType.ToString().Split('.')[0] != "System")
                .ThenBy(import => (import.Alias?.Name ?? import.NamespaceOrType).ToString(), StringComparer.OrdinalIgnoreCase)
        );
    }
}
