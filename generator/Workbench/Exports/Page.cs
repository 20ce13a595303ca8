using System.Runtime.InteropServices.JavaScript;

namespace ImperfectEpq.Workbench;

/// <summary>What a call tells the page.</summary>
internal static partial class Page
{
    [JSImport("annotate", "page")]
    public static partial void Annotate(string json);

    public static string Text(OutputFormat format, Action<Destination> write)
    {
        using var text = new StringWriter { NewLine = "\n" };
        Run(() => write(new(text, format) { OnNote = Note }));
        return text.ToString();
    }

    public static void File(string path, OutputFormat format, Action<Destination> write) =>
        Run(() =>
            write(
                new(path, format)
                {
                    OnNote = Note,
                    OnRowError = error => Note(error.ToString()),
                    OnProgress = Progress,
                }
            )
        );

    public static void Run(Action call) =>
        Run(() =>
        {
            call();
            return true;
        });

    /// <summary>JavaScript cannot see an exception's type, so it is told which ones refuse the user's input.</summary>
    public static T Run<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (ModelException)
        {
            Refuse();
            throw;
        }
    }

    [JSImport("refuse", "page")]
    private static partial void Refuse();

    [JSImport("note", "page")]
    private static partial void Note(string text);

    [JSImport("progress", "page")]
    private static partial void Progress(int done, int count);
}
