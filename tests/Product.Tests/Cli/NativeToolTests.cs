using System.CommandLine.Parsing;
using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace ImperfectEpq.Tests;

/// <summary>
/// The native tool writes the same bytes as the portable one. What can differ is whatever is found by reflection, so the runs go through
/// every command, format and kind of file. Setting EPQ_NATIVE_AOT turns them on.
/// </summary>
public sealed class NativeToolTests(NativeToolTests.Build build) : IClassFixture<NativeToolTests.Build>
{
    private const string Manuscript = """
        \documentclass{article}\newcommand{\lot}{Q}\begin{document}
        \begin{equation} cost = \frac{K D}{\lot} + \frac{h \lot}{2} \end{equation}
        \begin{table}\begin{tabular}{lr} $K$ & $Q^*$ \\ 100 & 10.0 \end{tabular}\caption{Lots}\end{table}
        \end{document}
        """;

    private const string Shipped = "@models/",
        Workbooks = "@tests/Product.Tests/Tables/Workbooks/",
        Released = "@tests/Product.Tests/Released/";

    // The exit code comes first, so that two tools that refuse alike do not pass for two that work. A path after @ is in the checkout.
    public static TheoryData<int, string> Runs =>
        new()
        {
            { 0, "--help" },
            { 0, "--version" },
            { 0, "solve --help" },
            { 0, "list" },
            { 0, "list Ouyang2013 --format json" },
            { 0, "list SharedWarehouse --format markdown" },
            { 0, "lsp --help" },
            { 0, "new Mine" },
            { 0, "solve Teng2013 --explain" },
            { 0, "solve Hsu2009 --format json" },
            { 0, "solve Ouyang2013 --when inspect --format latex" },
            { 0, "solve TaiPartial --certify --format json" },
            { 0, "solve TaiExact --format json" },
            { 0, $"solve {Shipped}variants/BetaDefects.epq --format json" },
            { 0, $"solve {Shipped}variants/DecliningDemand.epq --format json" },
            { 0, $"solve {Shipped}variants/Truckloads.epq --format json" },
            { 0, "solve SharedWarehouse --certify --format json" },
            { 0, "solve JointReplenishment -o plan.xlsx" },
            { 0, $"solve {Shipped}variants/TaiPlants.epq --format csv" },
            { 0, "solve lot.epq --data japanese.csv --encoding shift_jis" },
            { 0, "solve lot.epq --data western.csv -o plan.xlsx" },
            { 0, "solve lot.epq --data wide.csv -o plan.json" },
            { 0, $"solve lot.epq --data {Workbooks}odd-parts.xlsx -o plan.csv" },
            { 0, $"solve lot.epq --data {Workbooks}open-document.ods --format markdown" },
            { 1, $"solve lot.epq --data {Workbooks}pitfalls.xls" },
            { 1, "solve Teng2013 --when \"r > R\"" },
            { 0, "sweep Teng2013 --vary K=100:900:1 --vary h=4,5,6 --format csv" },
            { 0, $"sweep {Shipped}variants/ExponentialInvestment.epq --vary K=100:900:1 --vary h=4,5,6 --format csv" },
            { 0, "eval Hsu2009 --at r=500 --at t1=0.1 --format json" },
            { 0, "sensitivity Ouyang2013 --format json" },
            { 0, "sensitivity SharedWarehouse -o effects.xlsx" },
            { 0, "derive Hsu2009" },
            { 0, "derive Teng2013 --format latex" },
            { 0, "derive JointReplenishment --format markdown" },
            { 0, "report Teng2013 -o report.html" },
            { 0, "report SharedWarehouse -o report.html" },
            { 0, "generate Hsu2009" },
            { 0, "generate SharedWarehouse --namespace Planning -o Generated" },
            { 0, "import paper.tex --model lot.epq -o checks.epq" },
            { 0, "check --format json" },
            { 1, $"check {Released}wrong.epq --details" },
            { 2, "solve broken.epq" },
            { 2, "solve lot.epq --data missing.csv" },
            { 2, "solve lot.epq --data lot.epq -o missing/plan.csv" },
            { 2, "solve lot.epq --data damaged.xlsx" },
            { 2, "solve Teng2013 --sett K=1" },
            { 2, "solve Teng2013 --set" },
        };

    [NativeTheory]
    [MemberData(nameof(Runs))]
    public void ARunGivesWhatThePortableToolGives(int code, string command)
    {
        string[] arguments =
        [
            .. CommandLineParser.SplitCommandLine(command).Select(word => word is ['@', .. var path] ? Repository.PathOf(path) : word),
        ];
        var portable = Transcript("dotnet", [Path.Combine(AppContext.BaseDirectory, "epq.dll"), .. arguments]);
        Assert.True(portable.StartsWith($"exit {code}\n", StringComparison.Ordinal), portable);
        Assert.Equal(portable, Transcript(build.Tool, arguments));
    }

    [Fact]
    public void TheRunsHaveEveryCommand()
    {
        var listed = Regex.Matches(Epq.Run("--help").Out, @"^  epq (\w+)", RegexOptions.Multiline).Select(match => match.Groups[1].Value);
        Assert.Equal(listed.Order(), Runs.Select(run => ((string)run[1]).Split(' ')[0]).Where(word => word[0] != '-').Distinct().Order());
    }

    [NativeTheory]
    [InlineData("hover completion definition references documentHighlight prepareRename rename documentSymbol inlayHint codeAction")]
    public async Task TheServerAnswersAsThePortableOneDoes(string methods) =>
        Assert.Equal(
            await Session("dotnet", [Path.Combine(AppContext.BaseDirectory, "epq.dll"), "lsp"], methods.Split(' ')),
            await Session(build.Tool, ["lsp"], methods.Split(' '))
        );

    private static async Task<List<string>> Session(string program, string[] arguments, string[] methods)
    {
        const string uri = "untitled:lot";
        using var server = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true }
        )!;
        using var editor = new EditorClient(server.StandardInput.BaseStream, server.StandardOutput.BaseStream);
        await editor.Initialize();
        await editor.Open(uri, EditorErrorTests.Lot + "check Lot\nclaim \"a\": diff(cost, K) = D*Q");
        List<string> answers = [$"{(await editor.Diagnostics(uri, 1, count: 1))[0]}"];
        var position = new { line = 4, character = 10 };
        var range = new { start = position, end = position with { line = 9 } };
        foreach (var method in methods)
            answers.Add(
                $"{(await editor.Ask($"textDocument/{method}", new { textDocument = new { uri }, position, range, newName = "z" }))!.Value}"
            );
        var taken = new
        {
            textDocument = new { uri },
            position,
            newName = "K",
        };
        answers.Add(
            (await Assert.ThrowsAsync<StreamJsonRpc.RemoteInvocationException>(() => editor.Ask("textDocument/rename", taken))).Message
        );
        await editor.Ask("shutdown");
        return answers;
    }

    /// <summary>All that a run gives in a new folder of inputs: its exit code, its two streams, and the files after it.</summary>
    private static string Transcript(string program, string[] arguments)
    {
        using var files = Inputs();
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = files.Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var (error, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        var written = Directory.GetFiles(files.Folder, "*", SearchOption.AllDirectories).Order().SelectMany(Contents);

        // The version ends with the commit that the tool was built from, and a workbook says when it was made.
        var all = string.Join('\n', [$"exit {process.ExitCode}", output, error.Result, .. written]).Replace(files.Folder, "~");
        return Regex.Replace(all, @"\+[0-9a-f]{40}|[\dT:Z-]+</dcterms:created>", "");
    }

    // An archive records when it was written, so a workbook is compared part by part.
    private static List<string> Contents(string path)
    {
        if (Path.GetFileName(path) is not ("plan.xlsx" or "effects.xlsx"))
            return [path, File.ReadAllText(path, Encoding.Latin1)];
        using var book = ZipFile.OpenRead(path);
        return [path, .. book.Entries.SelectMany(part => new[] { part.FullName, new StreamReader(part.Open()).ReadToEnd() })];
    }

    private static Scratch Inputs()
    {
        var files = new Scratch();
        files.Write("lot.epq", Plan.Model);
        files.Write("broken.epq", Plan.Model.Replace("h*Q/2", "h*q/2", StringComparison.Ordinal));
        files.Write("paper.tex", Manuscript);
        files.Write("damaged.xlsx", "PK\x03\x04 and no more");
        Write(
            "japanese.csv",
            CodePagesEncodingProvider.Instance.GetEncoding("shift_jis")!,
            "品目,Ｄ,K\nねじ,4800,35\n歯車,1250,80\n合計,6050,115\n"
        );
        Write("western.csv", Encoding.Latin1, "Artikel;D;h\nRöhre;1.200,5;0,4\nStraße;360;7,25\n");
        Write("wide.csv", Encoding.Unicode, "товар\tD\tK\nвал\t4800\t35\n");
        return files;

        void Write(string name, Encoding encoding, string text) => File.WriteAllText(files.PathOf(name), text, encoding);
    }

    /// <summary>The runs share one build.</summary>
    public sealed class Build : IDisposable
    {
        private readonly Scratch _files = new();

        public string Tool => field ??= NativeTool.Get(_files.Folder);

        public void Dispose() => _files.Dispose();
    }

    private sealed class NativeTheoryAttribute : TheoryAttribute
    {
        public NativeTheoryAttribute() =>
            Skip = Environment.GetEnvironmentVariable("EPQ_NATIVE_AOT") is null ? "Set EPQ_NATIVE_AOT to build the native tool." : null;
    }
}
