using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>The methods <c>Value</c>, <c>Gradient</c> and <c>Hessian</c>, for one point and for many.</summary>
internal static class KernelTemplate
{
    private static readonly string[] Derivatives = ["", " and its gradient", ", its gradient and its Hessian"];
    private static readonly string[] ResultTypes = ["double", "FirstOrder", "SecondOrder"];

    private static readonly string[] SpanDocs =
    [
        "Receives n values.",
        "Receives a block of n for each continuous decision.",
        "Receives a block of n for each entry of the upper triangle, row by row.",
    ];

    public static string Methods(ModelClass owner, Kernel kernel)
    {
        var what = Literals.Xml(owner.Model.Objective.Name) + Derivatives[kernel.Order];
        return Spaced(OnePoint(owner, kernel, what), ManyPoints(owner, kernel, what));
    }

    public static string ResultType(Kernel kernel)
    {
        var (orders, type) = (kernel.Order == 1 ? "first" : "first and second", ResultTypes[kernel.Order]);
        return Fill(
            $"""
            /// <summary>The objective with its {orders} derivatives in the continuous decisions.</summary>
            {Each(kernel.Entries, (entry, _) => $"/// <param name=\"{entry.Member}\">{entry.Summary}</param>")}
            public readonly record struct {type}({Commas(kernel.Entries, (entry, _) => $"double {entry.Member}")});
            """
        );
    }

    private static string OnePoint(ModelClass owner, Kernel kernel, string what)
    {
        var results = kernel.Entries.Zip(kernel.Scalar.Results, (entry, value) => $"\n    {entry.Member}: {value}");
        return Fill(
            $$"""
            /// <summary>{{what}} at a point, feasible or not, in {{kernel.Operations}} operations.</summary>
            {{owner.DecisionDocs}}
            public {{ResultTypes[kernel.Order]}} {{kernel.Name}}({{owner.Arguments}})
            {
                {{kernel.Scalar.Lines}}
                return {{(kernel.Order == 0 ? kernel.Scalar.Results[0] : $"new({string.Join(",", results)})")}};
            }
            """
        );
    }

    private static string ManyPoints(ModelClass owner, Kernel kernel, string what)
    {
        var decisions = owner.Decisions;
        var all = Commas([.. decisions, .. kernel.Spans]);
        var widest = $"Sys::Runtime.Intrinsics.Vector512.IsHardwareAccelerated ? this.{kernel.Name}512({all})\n    : ";
        var vectors = $"{(owner.HasLoops ? "" : widest)}Sys::Numerics.Vector.IsHardwareAccelerated ? this.{kernel.Name}Vector({all})";
        return Fill(
            $$"""
            /// <summary>{{what}} at n points, with {{(owner.HasLoops ? "vectors" : "the widest vectors that the machine has")}}.</summary>
            {{owner.DecisionDocs}}
            {{Each(kernel.Spans, (span, i) => $"/// <param name=\"{span}\">{SpanDocs[i]}</param>")}}
            /// <exception cref="Sys::ArgumentException">A span has the wrong length.</exception>
            public void {{kernel.Name}}({{SpanArguments(decisions, kernel)}})
            {
                var count = {{(decisions.Count > 0 ? decisions[0] : "values")}}.Length;
                {{decisions.Skip(1).Select(x => Length(x, 1))}}
                {{kernel.Spans.Select(span => Length(span, kernel.Entries.Count(entry => entry.Span == span)))}}
                var index = {{vectors}}
                    : 0;
                for (; index < count; index++)
                {
                    var local = this.{{kernel.Name}}({{Commas(decisions, (x, _) => $"{x}[index]")}});
                    {{kernel.Entries.Select(Store)}}
                }
            }
            """
        );

        static string Length(string span, int blocks) => Fill($"Epq::Arguments.Length({span}.Length, count, {blocks}, nameof({span}));");

        string Store(KernelEntry entry) => $"{entry.Span}[{entry.Offset}] = local{(kernel.Order > 0 ? "." + entry.Member : "")};";
    }

    public static string SpanArguments(IEnumerable<string> inputs, Kernel kernel) =>
        Commas([.. inputs.Select(x => $"Sys::ReadOnlySpan<double> {x}"), .. kernel.Spans.Select(span => $"Sys::Span<double> {span}")]);
}
