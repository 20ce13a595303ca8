using System.Collections.Concurrent;
using Scriban;
using Scriban.Runtime;

namespace ImperfectEpq.Reporting;

/// <summary>Renders the embedded Scriban templates, which read each property by its snake_case name.</summary>
internal static class Templates
{
    private static readonly ConcurrentDictionary<string, Template> Parsed = new();

    public static string Render(string name, object data)
    {
        // Scriban's defaults stop loops at 1000 rounds and cut text at 1 MB; the model's own limits bound both here.
        var context = new TemplateContext
        {
            StrictVariables = true,
            LoopLimit = 0,
            LimitToString = 0,
            NewLine = "\n",
        };
        var globals = new ScriptObject();
        globals.Import(data);
        context.PushGlobal(globals);
        return Parsed.GetOrAdd(name, Load).Render(context);
    }

    private static Template Load(string name)
    {
        using var reader = new StreamReader(typeof(Templates).Assembly.GetManifestResourceStream(name)!);
        return Template.Parse(reader.ReadToEnd().Replace("\r\n", "\n"), name);
    }
}
