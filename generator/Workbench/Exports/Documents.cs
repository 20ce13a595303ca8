using System.Runtime.InteropServices.JavaScript;
using ImperfectEpq.Editing;

namespace ImperfectEpq.Workbench;

/// <summary>The calls of a <see cref="ModelDocument"/>. It is read once, and kept until a file changes.</summary>
internal static partial class Documents
{
    private static ModelDocument? _last;

    public static void Forget() => _last = null;

    [JSExport]
    public static string FirstErrors(string path) => Page.Run(() => EditingJson.Of(At(path).FirstErrors));

    [JSExport]
    public static string Errors(string path) => Page.Run(() => EditingJson.Of(At(path).Errors()));

    [JSExport]
    public static void Check(string path) => Page.Run(() => At(path).Check(annotation => Page.Annotate(EditingJson.Of(annotation))));

    [JSExport]
    public static string Complete(string path, int offset) => Page.Run(() => EditingJson.Of(At(path).Complete(offset)));

    [JSExport]
    public static string Describe(string path, int offset) =>
        Page.Run(() => EditingJson.Of(At(path).Describe(offset) is { } symbol ? [symbol] : []));

    private static ModelDocument At(string path) => _last?.Path == path ? _last : _last = ModelDocument.Parse(File.ReadAllText(path), path);
}
