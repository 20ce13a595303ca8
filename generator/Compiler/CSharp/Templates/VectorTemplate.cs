using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>
/// The kernels for one kind of vector. The kinds differ only in what their files import, and in a suffix. One generic text over a
/// wrapper is as fast for a small kernel, but a large one passes the JIT's limit on inlining: Hsu2012Exact's Hessian took 20 times as long.
/// </summary>
internal sealed record VectorTemplate(string Namespace, string Type, string Suffix, string Backports)
{
    private const string Services = "Sys::Runtime.CompilerServices";

    public static IReadOnlyList<VectorTemplate> Kinds { get; } =
    [new("System.Runtime.Intrinsics", "Vector512", "512", "Vectors512"), new("System.Numerics", "Vector", "Vector", "Vectors")];

    /// <summary>The kind that loops take.</summary>
    public static VectorTemplate Preferred => Kinds[1];

    public string Imports =>
        Fill(
            $"""
            #if NET8_0
            using static ImperfectEpq.Runtime.Net8.{Backports};
            #endif
            using static {Namespace}.{Type};
            using static System.Runtime.InteropServices.MemoryMarshal;
            using Lanes = {Namespace}.{Type}<double>;
            using Simd = {Namespace}.{Type};
            """
        );

    public string Write(ModelClass owner, IEnumerable<Kernel> kernels) =>
        Fill(
            $$"""
            // Each method fills whole vectors, and returns how many points that covers. Its caller has checked the spans' lengths.
            partial class {{owner.Names.Class}}
            {
                {{Spaced(kernels.Select(kernel => Method(owner, kernel)))}}
            }
            """
        );

    /// <summary>The solver's rows in vectors, or null if the class has none of this kind.</summary>
    public string? Rows(ModelClass owner) =>
        this != Preferred || new ShapesTemplate(owner, owner.Compiled, owner.Decisions).VectorMethods() is not [_, ..] methods
            ? null
            : Fill(
                $$"""
                // The solver scans a point in each lane.
                partial class {{owner.Names.Class}} : Epq::IVectorProblem
                {
                    {{Spaced(methods.Select(method => $"{method.Remark}{method.Head}\n{method.Body}"))}}
                }
                """
            );

    private string Method(ModelClass owner, Kernel kernel)
    {
        var spans = owner.Model.Decisions.Select(decision => owner.Names.OfSpan(decision.Name)).ToList();
        return Fill(
            $$"""
            [{{Services}}.MethodImpl({{Services}}.MethodImplOptions.AggressiveOptimization)]
            private int {{kernel.Name}}{{Suffix}}({{KernelTemplate.SpanArguments(spans, kernel)}})
            {
                nuint count = (nuint)values.Length, index = 0;
                for (; index + (nuint)Lanes.Count <= count; index += (nuint)Lanes.Count)
                {
                    {{Each(owner.Decisions, (x, i) => $"var {x} = LoadUnsafe(ref GetReference({spans[i]}), index);")}}
                    {{kernel.Vector.Lines}}
                    {{kernel.Entries.Zip(kernel.Vector.Results, Store)}}
                }

                return (int)index;
            }
            """
        );

        static string Store(KernelEntry entry, string value) =>
            $"Simd.StoreUnsafe({value}, ref GetReference({entry.Span}), {entry.Offset});";
    }
}
