using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>
/// Renames a name in every file. It does not try to foresee each way in which a new name can go wrong: it makes the edits, reads the
/// files again, and refuses unless every name stands for what it did and every formula reads as it did.
/// </summary>
internal sealed class Renaming
{
    private readonly Sources _sources;
    private readonly NameIndex _names;
    private readonly Occurrence _chosen;
    private readonly string _written;
    private readonly string _plain;

    public Renaming(Sources sources, int offset, string written)
    {
        (_sources, _names, _written, _plain) = (sources, new(sources, everyFile: true), written, Language.Names.Plain(written));
        _chosen = _names.At(sources.Path, offset) ?? throw new ModelException("There is no name here to rename.");
    }

    public IReadOnlyList<TextEdit> Edits()
    {
        var linked = _names.Linked(_chosen);
        if (Obstacle(linked) is { } obstacle)
            throw Refusal(obstacle);

        // In LaTeX a bare letter may join its neighbours into another name, and an upright word cannot.
        List<Occurrence> places = [.. _names.Places(_chosen).Where(own => own.Spelt != Spelt.ByNotation)];
        string? fault = null;
        foreach (var symbol in Symbols().Take(places.Exists(own => own.Spelt == Spelt.InLatex) ? int.MaxValue : 1))
        {
            var edits = places.ConvertAll(own => new TextEdit(own.Span, own.Spelt == Spelt.InLatex ? Apart(symbol, own.Span) : _written));
            if ((fault = Change(_sources.Edited(edits))) is null)
                return edits;
        }

        throw Refusal(fault!);
    }

    private static string Place(Location location) => $"line {location.Line} of {Path.GetFileName(location.File.Path)}";

    /// <summary>For each occurrence, the first that stands for the same thing; or else the built-in name that it is, if any.</summary>
    private static IEnumerable<object?> Meanings(NameIndex names)
    {
        var first = new Dictionary<Location, int>();
        return names.All.Select(
            object? (own, i) =>
                own.Target is not { IsBuiltIn: false } target ? own.Target?.Name
                : first.TryAdd(target.Location, i) ? i
                : first[target.Location]
        );
    }

    private static IEnumerable<Token> Readings(Sources sources) =>
        sources.Workspace.Files.SelectMany(file => Tokens.Of(new Location(file.Source, 0, file.Source.Text.Length)));

    private ModelException Refusal(string reason) =>
        new($"'{UserText.Excerpt(_chosen.Name)}' cannot be renamed to '{UserText.Excerpt(_written)}', because {reason}.");

    private string? Obstacle(List<Occurrence> linked)
    {
        if (_chosen.Target is not { IsBuiltIn: false } target)
            return _chosen.Target is null ? "nothing declares it" : "it is built in";
        if (linked.Find(own => ShippedFiles.Contains(own.Span.Path)) is { } shipped)
            return $"it belongs to a shipped model, on {Place(shipped.Location)}";
        if (linked.Exists(own => own.Target?.Kind == ModelSymbolKind.Item))
            return "it is a plot's title";
        if (Tokens.Of(_written) is not [{ Kind: TokenKind.Name or TokenKind.Reserved } only] || only.Location.Length != _written.Length)
            return "a name starts with a letter, and has only letters, digits and underscores";
        if (Words.IsKeyword(_plain) || Builtins.Constants.ContainsKey(_plain))
            return "the language has its own use for that word";
        if (Words.FormOf(_plain) is not null && linked.Exists(own => own.IsCalled || own.Target?.Kind == ModelSymbolKind.Function))
            return "that is a built-in function";
        if (linked.Find(own => !own.Section.IsRooted) is { } adrift)
            return $"the model that {Place(adrift.Section.Header.Location)} builds on is not found";
        if (target.Kind == ModelSymbolKind.Member && linked.Exists(own => TableColumns.Of(own.Section).Any()))
            return "a table may name that member";

        // What does not parse may use the name, or bind it.
        var unread = linked
            .Select(own => own.Section)
            .Distinct()
            .SelectMany(section => section.Statements.OfType<BrokenSyntax>())
            .Where(broken =>
                Tokens.Of(broken.Location).Exists(token => token.Kind == TokenKind.Latex || token.Is(_chosen.Name) || token.Is("$"))
            );
        return unread.FirstOrDefault() is { } statement
            ? $"the statement on {Place(statement.Location)} has an error, and may use it"
            : null;
    }

    /// <summary>How the new name may be written in LaTeX, the most natural way first.</summary>
    private IEnumerable<string> Symbols()
    {
        var stem = _plain.TrimEnd("0123456789".ToCharArray());
        if (stem.Length == 1 || TexWords.Greek.Contains(stem))
            yield return (stem.Length == 1 ? stem : $@"\{stem}") + (stem == _plain ? "" : $"_{{{_plain[stem.Length..]}}}");
        yield return $@"\mathrm{{{_plain}}}";
        if (_plain.Split('_') is [[_, ..] head, [_, ..] tail])
            yield return $@"\mathrm{{{head}}}_{{{tail}}}";
    }

    // A command's name runs on into any letter after it.
    private string Apart(string symbol, TextSpan span)
    {
        var text = _sources.TextOf(span.Path);
        var followsCommand = text[..span.Start].Reverse().SkipWhile(char.IsAsciiLetter).FirstOrDefault() == '\\';
        return (followsCommand && symbol[0] != '\\' ? " " : "")
            + symbol
            + (symbol[0] == '\\' && char.IsAsciiLetter(symbol[^1]) && char.IsAsciiLetter(text[span.End]) ? " " : "");
    }

    /// <summary>What the files mean after the edits that they did not mean before; null if there is nothing.</summary>
    private string? Change(Sources edited)
    {
        var after = new NameIndex(edited, everyFile: true);
        var errors = _sources.Errors.Select(error => (error.Kind, error.Location.File.Path, error.Location.Line)).ToHashSet();
        if (edited.Errors.FirstOrDefault(own => !errors.Contains((own.Kind, own.Location.File.Path, own.Location.Line))) is { } error)
            return error.Kind == ModelErrors.Duplicate
                ? "that name is taken"
                : $"{Place(error.Location)} would have an error: {error.Clause}";
        foreach (var (old, now) in Readings(_sources).Zip(Readings(edited)))
        {
            if (!(old.Kind == now.Kind && old.Text == now.Text) && !(old.Text == _chosen.Name && now.Is(_plain)))
                return $"{Place(old.Location)} would be read in another way";
        }

        foreach (var (use, old, now) in _names.All.Zip(Meanings(_names), Meanings(after)))
        {
            if (!Equals(old, now))
                return $"that would change what '{use.Name}' means on {Place(use.Location)}";
        }

        if (_names.All.Count != after.All.Count || Readings(_sources).Count() != Readings(edited).Count())
            return "that would change how the files are read";
        var touched = _names.Linked(_chosen).Select(own => own.Section).ToHashSet();
        return _sources
            .AllSections.Zip(edited.AllSections)
            .Where(pair => touched.Contains(pair.First))
            .Select(pair => TableColumns.Change(pair.First, pair.Second, _chosen.Name, _plain))
            .FirstOrDefault(change => change is not null);
    }
}
