using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>Reads model files from the disk into a workspace.</summary>
internal sealed class SourceFiles
{
    // No encoding takes more than four bytes a character.
    private const int MostBytes = 4 * Limits.FileLength;

    private readonly List<string> _read;

    /// <param name="read">Receives the path of each file that is read. Without it, imports stay off the disk.</param>
    public SourceFiles(List<string>? read) => (_read, Workspace) = (read ?? [], new(read is null ? _ => null : ReadImport, Diagnostics));

    public DiagnosticBag Diagnostics { get; } = new();
    public Workspace Workspace { get; }

    public static bool IsFileError(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentException;

    /// <summary>The audit of the paper that a shipped model comes from, or else the model's own file; null for any other name.</summary>
    public static string? AuditOfShipped(string model) =>
        ShippedFiles.PathOfModel(model) is not { } path ? null
        : RelativePath.Resolve(path, "audit.epq") is var audit && ShippedFiles.Contains(audit) ? audit
        : path;

    public FileSyntax Load(string path) => Workspace.Load(ShippedFiles.Contains(path) ? ShippedFiles.Read(path) : Read(path));

    private SourceFile? ReadImport(string path)
    {
        try
        {
            return Read(path);
        }
        catch (Exception error) when (IsFileError(error))
        {
            return null;
        }
    }

    // A pipe or a device has no length to ask for, so the limit is applied while reading.
    private SourceFile Read(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var bytes = new MemoryStream();
        var block = new byte[SourceText.SampleLength];
        for (int count; (count = file.Read(block)) > 0;)
        {
            bytes.Write(block, 0, count);
            if (bytes.Length > MostBytes)
                throw new DiagnosticException(SyntaxErrors.FileTooLarge.At(new(new(path, ""), 0, 0), Limits.FileLength));
        }

        _read.Add(path);
        return new(path, SourceText.Decode(bytes.ToArray()));
    }
}
