using System.Reflection;

namespace ImperfectEpq.Language;

/// <summary>The models, checks and tables that ship inside the toolchain. A shipped model's file has the model's name.</summary>
internal static class ShippedFiles
{
    /// <summary>What their paths start with.</summary>
    public const string Root = "(shipped)/";

    private static readonly Assembly Assembly = typeof(ShippedFiles).Assembly;
    private static readonly Dictionary<string, string> Resources = Assembly
        .GetManifestResourceNames()
        .ToDictionary(name => Root + name.Replace('\\', '/'));

    public static IReadOnlyList<string> Paths { get; } = [.. Resources.Keys.OrderBy(path => path, StringComparer.Ordinal)];

    /// <summary>Files of checks are named in lower case, so they are not among these.</summary>
    public static IEnumerable<string> ModelNames =>
        Paths
            .Where(path => path.EndsWith(".epq", StringComparison.Ordinal))
            .Select(Path.GetFileNameWithoutExtension)
            .Where(name => char.IsUpper(name[0]));

    public static bool Contains(string path) => Resources.ContainsKey(path);

    public static string? PathOfModel(string name) =>
        Paths.FirstOrDefault(path => path.EndsWith($"/{name}.epq", StringComparison.Ordinal) && char.IsUpper(name[0]));

    public static Stream Open(string path) => Assembly.GetManifestResourceStream(Resources[path]);

    public static SourceFile Read(string path)
    {
        using var reader = new StreamReader(Open(path));
        return new(path, reader.ReadToEnd());
    }
}
