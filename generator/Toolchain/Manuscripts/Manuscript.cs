using System.Text;
using ImperfectEpq.Language;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq;

/// <summary>A paper's source in LaTeX.</summary>
public static class Manuscript
{
    /// <summary>
    /// Drafts a <c>check</c> section from a paper's displayed formulas and tables, as <c>epq import</c> does. What cannot be read is
    /// left as a comment with the reason. Tables become CSV files beside the draft. No TeX is run, and no file is replaced.
    /// </summary>
    /// <param name="path">The paper's main file. It may include others from its own folder.</param>
    /// <param name="model">The model whose names, and whose file's <c>notation</c>, the formulas are read by.</param>
    /// <param name="destination">Where the draft goes.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ModelException">The model has errors, the paper is unreadable or too large, or a file to write exists.</exception>
    public static void Import(string path, Study model, Destination destination, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(destination);
        LibraryCall.Run(() => Import(path, model.Source, destination), cancellation);
    }

    private static void Import(string path, ChosenModel model, Destination destination)
    {
        ModelException.ThrowIfAny(model.Errors());
        var (book, name) = (model.Files.Workspace.Notation, model.Declarations.Name);
        var ofChecks = book.OfChecks(name).GroupBy(entry => entry.Key, (_, same) => same.Last()).ToList();
        var glossary = new Glossary(model.Declarations, NotationBook.Meanings(book.OfModel(model.Declarations).Concat(ofChecks)));
        var draft = new CheckDraft(
            new(glossary),
            destination.Path is null ? null : Path.GetFileNameWithoutExtension(destination.Path) + "-"
        );
        var items = ManuscriptReader.Read(new(path));
        if (items.Count == 0)
            throw new ModelException($"'{path}' has no displayed formula and no table. Name the paper's main .tex file.");
        items.ForEach(draft.Add);

        var folder = Path.GetDirectoryName(destination.Path) ?? "";
        List<string> head =
        [
            "# A draft. Conditions that the paper states in words are missing, so add them with 'when' before you trust a refutation.",
            .. model.ImportFrom(folder == "" ? "." : folder) is { } import
                ? [$"import {CheckDraft.Quoted(import)}"]
                : Array.Empty<string>(),
            "",
            $"check {name} {CheckDraft.Quoted(Path.GetFileName(path))}",
            .. ofChecks.Select(entry => $"notation {TokenReader.OneLine(entry.Location)}"),
        ];
        if (destination.Path is null)
        {
            destination.Write(writer => draft.Write(writer, head), []);
        }
        else
        {
            var tables = draft.Tables.ToDictionary(table => Path.Combine(folder, table.Key), table => table.Value);
            if (tables.Keys.Prepend(destination.Path).FirstOrDefault(Path.Exists) is { } taken)
                throw new ModelException($"'{taken}' already exists. Choose another name for the draft.");
            Create(destination.Path, writer => draft.Write(writer, head));
            foreach (var (file, table) in tables)
                Create(file, writer => CheckDraft.Write(writer, table));
        }

        destination.Note(draft.Summary);
    }

    private static void Create(string path, Action<TextWriter> write)
    {
        try
        {
            using var writer = new StreamWriter(new FileStream(path, FileMode.CreateNew), new UTF8Encoding(false)) { NewLine = "\n" };
            write(writer);
        }
        catch (Exception error) when (SourceFiles.IsFileError(error))
        {
            throw ModelException.OfFile(path, "written", error);
        }
    }
}
