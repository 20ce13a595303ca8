using System.Runtime.InteropServices.JavaScript;

namespace ImperfectEpq.Workbench;

/// <summary>The page's files, in the runtime's own file system, which is only memory.</summary>
internal static partial class Folder
{
    private const string Root = "/files";

    // Deep enough for an import to climb out of.
    private const string Current = Root + "/1/2/3/4/5/6/7/8";

    [JSExport]
    public static void Clear()
    {
        Directory.SetCurrentDirectory("/");
        if (Directory.Exists(Root))
            Directory.Delete(Root, recursive: true);
        Directory.SetCurrentDirectory(Directory.CreateDirectory(Current).FullName);
        Models.Forget();
        Documents.Forget();
    }

    [JSExport]
    public static void Write(string path, byte[] content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllBytes(path, content);
    }

    /// <summary>The names of the files in the current folder.</summary>
    [JSExport]
    public static string[] List() => [.. Directory.GetFiles(".").Select(path => Path.GetFileName(path))];

    /// <summary>Reads a file that a call has written, and deletes it.</summary>
    [JSExport]
    public static byte[] Take(string path)
    {
        var content = File.ReadAllBytes(path);
        File.Delete(path);
        return content;
    }
}
