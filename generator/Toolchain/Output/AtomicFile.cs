using ImperfectEpq.Runtime;

namespace ImperfectEpq.Toolchain;

/// <summary>Writes beside a file and then renames, so that a failure or Ctrl-C leaves the old file as it was.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write, IEnumerable<string> inputs)
    {
        try
        {
            // Opening the old file shows at once whether it may be written, and whether it is a pipe.
            using (
                var old = Path.Exists(path)
                    ? new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0)
                    : null
            )
            {
                if (old is not null && (!old.CanSeek || IsDevice(path) || IsDevice(Target(path))))
                {
                    if (old.CanSeek)
                        old.Seek(0, SeekOrigin.End);
                    write(old);
                    return;
                }
            }

            if (inputs.Any(input => Target(input) == Target(path)))
                throw new ModelException($"The file '{path}' is an input of this command, and would be lost. Write to another.");
            Replace(Target(path), write, Interruption.Token);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw ModelException.OfFile(path, "written", error);
        }
    }

    private static bool IsDevice(string path) => Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd" or @"\\.\";

    private static string Target(string path) =>
        new FileInfo(path) is var file && file.LinkTarget is null
            ? file.FullName
            : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;

    private static void Replace(string target, Action<Stream> write, CancellationToken cancellation)
    {
        var draft = Path.Combine(Path.GetDirectoryName(target)!, $".epq-{Path.GetRandomFileName()}");
        var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0);
        try
        {
            using var onInterrupt = cancellation.Register(() => File.Delete(draft));
            using (stream)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                write(stream);
            }

            cancellation.ThrowIfCancellationRequested();
            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
