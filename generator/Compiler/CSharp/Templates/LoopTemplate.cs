using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>The body of an integral, a sum or a root, or of a panel of integrals.</summary>
internal static class LoopTemplate
{
    public static string Write(LoopBody loop) => loop.Program.Counts is null ? One(loop) : Panel(loop);

    private static string One(LoopBody loop)
    {
        var isEquation = loop.Program.Outputs.Count == 2;
        var methods = Spaced(
            loop.Vector is null ? null : "public static bool HasVectors => true;",
            Method("double", loop.Scalar!),
            loop.Vector is null ? null : Method("Lanes", loop.Vector)
        );
        var contract = isEquation ? "IEquation" : "IFunction";
        return Fill(
            $$"""
            private readonly struct {{loop.Name}}({{Commas(loop.Captured, (value, _) => $"double {value}")}}) : Epq::{{contract}}
            {
                {{methods}}
            }
            """
        );

        string Method(string type, Body body) =>
            Fill(
                $$"""
                public {{(isEquation ? $"({type} Value, {type} Slope) Evaluate" : $"{type} Value")}}({{type}} x)
                {
                    {{body.Lines}}
                    return {{(isEquation ? $"({Commas(body.Results)})" : body.Results[0])}};
                }
                """
            );
    }

    private static string Panel(LoopBody loop)
    {
        var (integrands, exponents, bases) = loop.Program.Counts!.Value;
        return Fill(
            $$"""
            private readonly struct {{loop.Name}}({{Commas(loop.Captured, (value, _) => $"Lanes {value}")}}) : Epq::IIntegrands
            {
                public (int Integrands, int Exponents, int Bases) Counts => ({{integrands}}, {{exponents}}, {{bases}});

                public void Values(Lanes x, Sys::Span<Lanes> values)
                {
                    {{loop.Vector!.Lines}}
                    {{Each(loop.Vector.Results, (result, i) => $"values[{i}] = {result};")}}
                }
            }
            """
        );
    }
}
