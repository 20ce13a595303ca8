using System.Diagnostics.CodeAnalysis;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Toolchain;

/// <summary>Finds the class that the generator made from a shipped model.</summary>
internal static class GeneratedModels
{
    public const string Namespace = "ImperfectEpq.Models";

    /// <summary>What makes an instance from parameters; null for a user's model, a private one, and one with sets.</summary>
    public static Func<double[], IProblem>? Find(Declarations model) =>
        model.Syntax.IsPrivate || !ShippedFiles.Contains(model.Syntax.Name.Location.File.Path) ? null : ListingOf(model.Name)?.Create;

    /// <summary>The same for a variant of the model. Generated code serves one with more outputs, but not more constraints.</summary>
    public static Func<double[], IProblem>? Find(Declarations model, Model variant) =>
        variant.Declarations.Constraints.Except(model.Constraints).Any() ? null : Find(model);

    public static bool IsShipped(ModelListing listing) => ListingOf(listing.Model.Name) == listing;

    public static bool IsShipped(IndexedShape shape) => shape.NewKernel(0).Method.DeclaringType == ClassOf(shape.Name);

    /// <summary>A solver for one thread. A shipped model runs its generated code, whose answers the tests hold against intervals.</summary>
    /// <param name="compiled">The model.</param>
    /// <param name="generated">What makes instances of its class, or null.</param>
    /// <param name="solves">How many solves are made on all threads.</param>
    /// <param name="wanted">The outputs that are read, or null for all.</param>
    public static ModelSolver NewSolver(
        CompiledModel compiled,
        Func<double[], IProblem>? generated,
        long solves,
        IReadOnlyCollection<string>? wanted = null
    ) => new(compiled, generated) { IntervalWork = generated is null ? IntervalSearch.WorkForEach(solves) : 0, Wanted = wanted };

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2057",
        Justification = "The native tool keeps them. Without them, models are interpreted."
    )]
    [return: DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)]
    private static Type? ClassOf(string model) => Type.GetType($"{Namespace}.{model}, {Namespace}");

    private static ModelListing? ListingOf(string model) =>
        ClassOf(model) is { } type && type.IsAssignableTo(typeof(IGeneratedModel))
            ? ((IGeneratedModel)Activator.CreateInstance(type)!).Listing
            : null;
}
