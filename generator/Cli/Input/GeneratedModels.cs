using System.Reflection;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Cli;

/// <summary>Finds the class that the generator made from a shipped model.</summary>
internal static class GeneratedModels
{
    public const string Namespace = "ImperfectEpq.Models";

    /// <summary>What makes an instance from parameters; null for a user's model, whatever its name, and for a private one.</summary>
    public static Func<double[], IProblem>? Find(Declarations model) =>
        model.Syntax.IsPrivate || !ShippedFiles.Contains(model.Syntax.Name.Location.File.Path)
            ? null
            : Type.GetType($"{Namespace}.{model.Name}, {Namespace}", throwOnError: true)!
                .GetMethod("FromValues", BindingFlags.Static | BindingFlags.NonPublic)!
                .CreateDelegate<Func<double[], IProblem>>();
}
