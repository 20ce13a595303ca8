using System.Collections;
using System.Collections.Concurrent;
using Scriban;
using Scriban.Runtime;

namespace ImperfectEpq.Reporting;

/// <summary>Renders the embedded Scriban templates, which read each property by its snake_case name.</summary>
internal static class Templates
{
    private static readonly ConcurrentDictionary<string, Template> Parsed = new();

    public static string Render(string name, IPagePart data)
    {
        // Scriban's defaults stop loops at 1000 rounds and cut text at 1 MB; the model's own limits bound both here.
        var context = new TemplateContext
        {
            StrictVariables = true,
            LoopLimit = 0,
            LimitToString = 0,
            NewLine = "\n",
        };
        context.PushGlobal(ObjectOf(data));
        return Parsed.GetOrAdd(name, Load).Render(context);
    }

    // Scriban would find the properties itself, but a native program keeps only those that it can see are read.
    private static ScriptObject ObjectOf(IPagePart part)
    {
        var members = new ScriptObject();
        foreach (var property in part.GetType().GetProperties())
            members[StandardMemberRenamer.Rename(property)] = ValueOf(property.GetValue(part));
        return members;
    }

    private static object? ValueOf(object? value) =>
        value switch
        {
            null or string or bool or int => value,
            IPagePart part => ObjectOf(part),
            IEnumerable items => new ScriptArray(items.Cast<object?>().Select(ValueOf)),
            _ => throw new ArgumentException($"A template cannot read a {value.GetType().Name}.", nameof(value)),
        };

    private static Template Load(string name)
    {
        using var reader = new StreamReader(typeof(Templates).Assembly.GetManifestResourceStream(name)!);
        return Template.Parse(reader.ReadToEnd().Replace("\r\n", "\n"), name);
    }
}
