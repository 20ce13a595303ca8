using ImperfectEpq.Compiler;

namespace ImperfectEpq.Toolchain;

/// <summary>Writes a generated class: as the source generator's files into a folder, or else as one text.</summary>
internal static class CSharpFiles
{
    public static void Write(IReadOnlyList<GeneratedFile> files, Destination destination, IReadOnlyList<string> inputs)
    {
        if (destination.Path is not { } folder || !IsFolder(folder))
        {
            destination.Write(writer => SingleSource.Write(writer, files), inputs);
            return;
        }

        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (SourceFiles.IsFileError(error))
        {
            throw ModelException.OfFile(Path.Combine(folder, files[0].Name), "written", error);
        }

        foreach (var file in files)
            new Destination(Path.Combine(folder, file.Name), OutputFormat.Text).Write(writer => writer.Write(file.Text), inputs);
    }

    private static bool IsFolder(string path) =>
        Directory.Exists(path) || Path.EndsInDirectorySeparator(path) || !(Path.Exists(path) || Path.HasExtension(path));
}
