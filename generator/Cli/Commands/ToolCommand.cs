using System.CommandLine;

namespace ImperfectEpq.Cli;

/// <summary>A command of the tool. To add one, derive from this and list it in <see cref="Tool"/>.</summary>
internal abstract class ToolCommand(string name, string description, params string[] examples) : Command(name, description)
{
    /// <summary>Whole command lines for the help. The first also stands in the tool's own help.</summary>
    public IReadOnlyList<string> Examples => examples;

    /// <summary>Whether the outcome is good: an optimum, or checks that pass. It throws to refuse its input.</summary>
    public abstract bool Run(Invocation invocation);
}
