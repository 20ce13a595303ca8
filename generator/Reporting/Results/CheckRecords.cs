using System.Text.Json;
using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>Verdicts for programs: one record for each claim and each printed number.</summary>
internal static class CheckRecords
{
    public static void Write(Utf8JsonWriter json, IReadOnlyList<SectionResult> sections)
    {
        var results = Results(sections).ToLookup(item => item.Result.Kind == CheckKind.Note);
        json.WriteStartObject();
        json.WriteBoolean("passed", sections.All(section => section.Passed));
        json.WriteObjects("results", results[false], item => Write(json, item.Model, item.Result));
        WriteRemarks(json, "notes", results[true].Select(item => new Remark(item.Result.Location, item.Result.Label, item.Result.Text)));
        WriteRemarks(json, "unmatched", sections.SelectMany(section => section.Unmatched));
        WriteRemarks(json, "faultyErrata", sections.SelectMany(section => section.FaultyErrata));
        json.WriteEndObject();
    }

    /// <summary>One table. Remarks have no place in it.</summary>
    public static void Render(Renderer page, IReadOnlyList<SectionResult> sections)
    {
        page.Table(
            [
                "file",
                "line",
                "model",
                "label",
                "kind",
                "verdict",
                "known",
                "passed",
                "row",
                "text",
                "computed",
                "reason",
                "repair",
                "erratum",
            ],
            Results(sections).Select(item => Row(item.Model, item.Result))
        );
    }

    private static IEnumerable<(string Model, CheckResult Result)> Results(IReadOnlyList<SectionResult> sections) =>
        sections.SelectMany(section => section.Results.Select(result => (section.Model, result)));

    private static string KindOf(CheckResult result) => result.Kind.ToString().ToLowerInvariant();

    private static Cell[] Row(string model, CheckResult result) =>
        [
            result.Location.File.Path,
            Cell.Exact(result.Location.Line),
            model,
            result.Label,
            KindOf(result),
            result.Verdict.Name(),
            Cell.Of(result.Known),
            Cell.Of(result.Passed),
            result.Number?.Row,
            result.Text,
            Cell.Of(result.Number?.Computed ?? double.NaN),
            result.Claim?.Reason ?? result.Number?.Reason,
            result.Claim?.Repair?.Repaired,
            result.Erratum?.Reason,
        ];

    private static void Write(Utf8JsonWriter json, string model, CheckResult result)
    {
        json.WriteString("label", result.Label);
        json.WriteString("kind", KindOf(result));
        json.WriteString("text", result.Text);
        if (result.Reading is { } reading)
            json.WriteString("reading", reading);
        WriteVerdict(json, result.Verdict, result.Claim, result.Number);
        json.WriteBoolean("known", result.Known);
        json.WriteBoolean("passed", result.Passed);
        if (result.Failure is { } failure)
            json.WriteString("failure", failure);
        if (result.Erratum is { } erratum)
        {
            json.WriteString("erratum", erratum.Reason);
            json.WriteObject(
                "correction",
                erratum.Verdict is null ? null : erratum,
                _ =>
                {
                    json.WriteString("text", erratum.Correction);
                    if (erratum.Reading is { } corrected)
                        json.WriteString("reading", corrected);
                    WriteVerdict(json, erratum.Verdict, erratum.Claim, erratum.Number);
                }
            );
        }

        json.WriteString("model", model);
        WritePlace(json, result.Location);
    }

    private static void WriteVerdict(Utf8JsonWriter json, Verdict? verdict, ClaimResult? claim, NumberResult? number)
    {
        json.WriteString("verdict", verdict.Name());
        json.WriteString("reason", claim?.Reason ?? number?.Reason);
        json.WriteObject(
            "counterexample",
            claim?.Verdict == Verdict.Refuted ? claim.Counterexample : null,
            point => point.ToList().ForEach(coordinate => json.Write(coordinate.Name, coordinate.Value))
        );
        json.WriteString("repair", claim?.Repair?.Repaired);
        (string Key, string? Text)[] optional =
        [
            ("edit", claim?.Repair?.Edit),
            ("left", claim?.Left),
            ("right", claim?.Right),
            ("difference", claim?.Difference),
        ];
        foreach (var (key, text) in optional.Where(item => item.Text is not null))
            json.WriteString(key, text);
        if (claim is { Steps.Count: > 0 })
        {
            json.WriteStartArray("steps");
            claim.Steps.ToList().ForEach(json.WriteStringValue);
            json.WriteEndArray();
        }

        if (claim?.ErrorOrder is { } order)
            json.WriteNumber("errorOrder", order);
        if (claim?.ErrorAtOptimum is { } error)
            json.Write("errorAtOptimum", error);
        if (number is null)
            return;
        json.WriteString("row", number.Row);
        json.WriteString("column", number.Column);
        json.WriteString("printed", number.Printed);
        json.Write("computed", number.Computed ?? double.NaN);
    }

    private static void WriteRemarks(Utf8JsonWriter json, string name, IEnumerable<Remark> remarks) =>
        json.WriteObjects(
            name,
            remarks,
            remark =>
            {
                json.WriteString("label", remark.Label);
                json.WriteString("text", remark.Text);
                WritePlace(json, remark.Location);
            }
        );

    private static void WritePlace(Utf8JsonWriter json, Location location)
    {
        json.WriteString("file", location.File.Path);
        json.WriteNumber("line", location.Line);
    }
}
