using ImperfectEpq.Checking;

namespace ImperfectEpq;

/// <summary>What was found of a claim or a printed number.</summary>
public enum CheckVerdict
{
    /// <summary>It is a note, which nothing tests.</summary>
    Unchecked = 0,

    /// <summary>Exact algebra or interval arithmetic shows that it holds.</summary>
    Proved = 1,

    /// <summary>A claim has no proof but held wherever it was tried, or a printed number matches.</summary>
    Agrees = 2,

    /// <summary>A claim has a counterexample, or a printed number does not match.</summary>
    Refuted = 3,

    /// <summary>Neither could be shown, for the reason given.</summary>
    Undecided = 4,
}

/// <summary>One claim, printed number or note, with its verdict.</summary>
public sealed class CheckItem
{
    private readonly CheckResult _result;

    internal CheckItem(string model, CheckResult result) => (Model, _result) = (model, result);

    /// <summary>The model that it is about.</summary>
    public string Model { get; }

    /// <summary>The label of the claim, example, table or note.</summary>
    public string Label => _result.Label;

    /// <summary>The claim or the note as written, or a printed number with its name.</summary>
    public string Text => _result.Text;

    /// <summary>The file that it stands in.</summary>
    public string Path => _result.Location.File.Path;

    /// <summary>Its line there, counted from one.</summary>
    public int Line => _result.Location.Line;

    /// <summary>What was found.</summary>
    public CheckVerdict Verdict =>
        _result.Verdict switch
        {
            Checking.Verdict.Proved => CheckVerdict.Proved,
            Checking.Verdict.Agrees => CheckVerdict.Agrees,
            Checking.Verdict.Refuted => CheckVerdict.Refuted,
            Checking.Verdict.Undecided => CheckVerdict.Undecided,
            _ => CheckVerdict.Unchecked,
        };

    /// <summary>Whether it holds and has no erratum, or fails and has one whose correction holds.</summary>
    public bool Passed => _result.Passed;

    /// <summary>How the verdict was reached or why it was not, or null.</summary>
    public string? Reason => _result.Claim?.Reason ?? _result.Number?.Reason;

    /// <summary>What its erratum says is wrong, or null if it has none.</summary>
    public string? Erratum => _result.Erratum?.Reason;

    /// <summary>The values at which a refuted claim fails. It is empty for anything else.</summary>
    public IReadOnlyDictionary<string, double> Counterexample =>
        (_result.Claim?.Counterexample ?? []).ToDictionary(own => own.Name, own => own.Value);

    /// <summary>A refuted claim, or a definition that it uses, with a small edit after which it is proved; or null.</summary>
    public string? Repair => _result.Claim?.Repair?.Repaired;

    /// <summary>The model's value for a printed number, or null.</summary>
    public double? Computed => _result.Number?.Computed;

    /// <summary>The label and the verdict.</summary>
    public override string ToString() => $"{Label}: {_result.Verdict.Name()}";
}
