using System.Text.Json;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>Shows what was proved about a solution, and on which box.</summary>
internal sealed class CertificateView(string objective, bool maximize, bool hasOptimum, Certificate certificate) : IAppendix
{
    private const int GapDigits = 2,
        MostRangesShown = 12;

    public CertificateView(Model model, bool hasOptimum, Certificate certificate)
        : this(model.Objective.Name, model.Objective.Maximize, hasOptimum, certificate) { }

    /// <summary>What a certificate adds to a row of a table. A row that was refused has none.</summary>
    public static IEnumerable<(string Header, Func<IEnumerable<IAppendix>, Cell> Read)> Columns =>
        [
            ("proved", answer => Cell.Of(Of(answer)?.Proved == true)),
            ("bound", answer => Cell.Exact(Of(answer)?.Bound ?? double.NaN)),
            ("gap", answer => Cell.Of(Of(answer)?.Gap ?? double.NaN, GapDigits)),
            ("caveats", answer => Of(answer) is { } own ? string.Join("; ", own.Notes.Prepend(own.Reason).OfType<string>()) : ""),
        ];

    private Certificate Certificate => certificate;

    public void Write(Utf8JsonWriter json) =>
        json.WriteObject(
            "certificate",
            certificate,
            _ =>
            {
                json.WriteBoolean("proved", certificate.Proved);
                json.Write("bound", certificate.Bound);
                json.Write("gap", certificate.Gap);
                json.WriteStartObject("box");
                foreach (var range in certificate.Box)
                    json.Write(range.Decision, [range.Lower, range.Upper]);
                json.WriteEndObject();
                json.WriteString("reason", certificate.Reason);
                json.Write("notes", certificate.Notes);
                json.WriteBoolean("improved", certificate.Improved);
                json.WriteNumber("boxesExamined", certificate.BoxCount);
            }
        );

    public void Render(Renderer page) =>
        page.Facts(
            "Certificate",
            certificate.Proved ? (Cell)"proved" with { Tone = Tone.Good } : (Cell)"not proved" with { Tone = Tone.Warning },
            Facts()
        );

    private static Certificate? Of(IEnumerable<IAppendix> answer) => answer.OfType<CertificateView>().FirstOrDefault()?.Certificate;

    private static string Show(CoveredRange range) =>
        range.Lower == range.Upper
            ? $"{range.Decision} = {Digits.Exact(range.Lower)}"
            : $"{range.Decision} from {End(range.Lower)} to {End(range.Upper)}";

    private static string End(double value) =>
        double.IsInfinity(value)
            ? value > 0
                ? "inf"
                : "-inf"
            : Digits.Exact(value);

    private IEnumerable<(string Label, string Text)> Facts()
    {
        if (certificate.Reason is { } reason)
            yield return ("reason", reason);

        // A rounded bound could claim more than was shown.
        var better = $"{(maximize ? "above" : "below")} {Digits.Exact(certificate.Bound)}";
        if (double.IsFinite(certificate.Bound))
            yield return ("bound", $"no feasible point in the box has {objective} {better}");
        else if (certificate.Proved && !hasOptimum)
            yield return ("bound", "no point in the box is feasible");
        if (double.IsFinite(certificate.Gap))
            yield return ("gap", $"{Digits.Significant(certificate.Gap, GapDigits)} of the objective");
        var more = certificate.Box.Count > MostRangesShown ? $", and {certificate.Box.Count - MostRangesShown} more, which JSON lists" : "";
        yield return ("box", string.Join(", ", certificate.Box.Take(MostRangesShown).Select(Show)) + more);
        if (certificate.Improved)
            yield return ("note", "the search found a better point than the fast solver did");
        foreach (var note in certificate.Notes)
            yield return ("note", note);
    }
}
