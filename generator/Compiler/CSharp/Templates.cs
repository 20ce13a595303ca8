using System.Collections.Concurrent;
using System.Reflection;
using Scriban;
using Scriban.Runtime;

namespace ImperfectEpq.Compiler;

/// <summary>Renders the embedded Scriban templates, which read each property by its snake_case name.</summary>
internal static class Templates
{
    private static readonly ConcurrentDictionary<string, Template> Parsed = new();

    public static string Render(string name, params object[] data) => Render(typeof(Templates).Assembly, name, data);

    public static string Render(Assembly owner, string name, params object[] data)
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
        foreach (var part in data)
            globals.Import(part);
        context.PushGlobal(globals);
        return Parsed.GetOrAdd(name, _ => Load(owner, name)).Render(context);
    }

    private static Template Load(Assembly owner, string name)
    {
        using var reader = new StreamReader(owner.GetManifestResourceStream(name));
        return Template.Parse(reader.ReadToEnd().Replace("\r\n", "\n"), name);
    }
}
