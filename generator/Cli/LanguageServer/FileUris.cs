using ImperfectEpq.Editing;

namespace ImperfectEpq.Cli.LanguageServer;

/// <summary>Turns the editor's URIs into paths and back. A shipped file gets a read-only copy, so that any editor can open it.</summary>
internal sealed class FileUris : IDisposable
{
    private const string Scheme = "file://";
    private const string Shipped = "(shipped)/";

    private readonly Lazy<string> _copies = new(() => Normal(Directory.CreateTempSubdirectory("epq-shipped-").FullName) + "/");

    /// <summary>One spelling for each file, with forward slashes and a small drive letter.</summary>
    public static string Normal(string path) =>
        Path.GetFullPath(path).Replace('\\', '/') is var full && full is [var drive, ':', .. var rest]
            ? $"{char.ToLowerInvariant(drive)}:{rest}"
            : full;

    /// <summary>A text that has no file yet keeps its URI for a name.</summary>
    public string PathOf(string uri)
    {
        if (!uri.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
            return Uri.EscapeDataString(uri);
        var written = Uri.UnescapeDataString(uri[Scheme.Length..]);
        var path = Normal(
            written switch
            {
                ['/', _, ':', ..] when OperatingSystem.IsWindows() => written[1..],
                ['/', ..] => written,
                _ when written.StartsWith("localhost/", StringComparison.Ordinal) => written["localhost".Length..],
                _ => "//" + written,
            }
        );
        return _copies.IsValueCreated && path.StartsWith(_copies.Value, StringComparison.Ordinal)
            ? Shipped + path[_copies.Value.Length..]
            : path;
    }

    public string UriOf(string path)
    {
        var file = path.StartsWith(Shipped, StringComparison.Ordinal) ? Copy(path) : Normal(path);
        var escaped = string.Join('/', file.Split('/').Select(Uri.EscapeDataString));
        return Scheme + (escaped is ['/', '/', .. var share] ? share : "/" + escaped.TrimStart('/'));
    }

    public void Dispose()
    {
        if (!_copies.IsValueCreated || !Directory.Exists(_copies.Value))
            return;
        foreach (var copy in new DirectoryInfo(_copies.Value).EnumerateFiles("*", SearchOption.AllDirectories))
            copy.IsReadOnly = false;
        Directory.Delete(_copies.Value, recursive: true);
    }

    private string Copy(string shipped)
    {
        var copy = _copies.Value + shipped[Shipped.Length..];
        lock (_copies)
        {
            if (File.Exists(copy))
                return copy;
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.WriteAllText(copy, ModelDocument.ReadSaved(shipped));
            new FileInfo(copy).IsReadOnly = true;
        }

        return copy;
    }
}
