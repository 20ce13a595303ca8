using System.CommandLine;
using ImperfectEpq.Compiler;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq.Cli;

internal sealed class GenerateCommand : ToolCommand
{
    private readonly Option<string> _namespace = new("--namespace")
    {
        Description = "The class's namespace.",
        HelpName = "NAME",
        DefaultValueFactory = _ => GeneratedModels.Namespace,
    };

    private readonly Option<string> _path = new("--output", "-o")
    {
        Description = "A file for all the code, or a folder for the files that the source generator makes.",
        HelpName = "PATH",
    };

    private readonly ModelOptions _model;

    public GenerateCommand()
        : base(
            "generate",
            "Writes a model's C# class. It needs the runtime in the package ImperfectEpq.Gen.",
            "epq generate Teng2013",
            "epq generate mine.epq --namespace Planning -o Generated/"
        )
    {
        _model = new(this);
        Add(_namespace);
        Add(_path);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var name = invocation.Get(_namespace)!;
        if (!Identifiers.IsNamespace(name))
            throw new BadInputException($"--namespace: '{name}' is not a C# namespace, such as Planning.Models.");
        var study = new Study(_model.Read(invocation));
        if (study.Declarations.Syntax.IsPrivate)
            throw new BadInputException($"{study.Model.Name} is a private model, which generates no class.");

        var files = CSharpEmitter.Emit(study.Compiled, name);
        var output = new Destination(invocation, invocation.Get(_path));
        if (output.IsFile && IsFolder(output.Path!))
            WriteFolder(output, files);
        else
            output.Write(writer => SingleSource.Write(writer, files));
        return ExitCode.Done;
    }

    private static bool IsFolder(string path) =>
        Directory.Exists(path) || Path.EndsInDirectorySeparator(path) || !(Path.Exists(path) || Path.HasExtension(path));

    private static void WriteFolder(Destination folder, IReadOnlyList<GeneratedFile> files)
    {
        try
        {
            Directory.CreateDirectory(folder.Path!);
        }
        catch (Exception error) when (SourceFiles.IsFileError(error))
        {
            throw BadInputException.OfFile(Path.Combine(folder.Path!, files[0].Name), "written", error);
        }

        foreach (var file in files)
            (folder with { Path = Path.Combine(folder.Path!, file.Name) }).Write(writer => writer.Write(file.Text));
    }
}
