using System.Globalization;
using System.Text.RegularExpressions;
using ImperfectEpq.Language;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace ImperfectEpq.Tests;

/// <summary>
/// Models whose names are drawn from every word of the generated code and of C#. EPQ_RANDOM_NAMES sets how many models are tried.
/// </summary>
public sealed class NameTests
{
    // Each $word is a place for a name. The first model has vector code, and the second has loops.
    private static readonly string[] Outlines =
    [
        """
            model $model
            param $a = 2, $b = 3, $c = sqrt(2), $d = 5, $p1 = 1, $p2 = 1, $p3 = 1, $p4 = 1, $p5 = 1, $p6 = 1, $p7 = 1, $p8 = 1
            assume $a, $b > 0
            decide $x in (0, $d]
            decide $y in [0, 9]
            decide $n integer in [1, 5]
            $u = $a*$b + $p1*$p2 - $p3/$p4
            $v = exp($x*$c) + $u/$x + $p5*$y^2
            $w = $a > $b
            minimize $f = $v*$v + (if $y > $p6 then ln($y)*sqrt($x) else $p7) + (if $w then $n else $p8/$n)
            require $r: $x + $y <= $d
            baseline $base: $y = $a
            output $o1 = $base - $f
            output $o2 = $x > $y
            """,
        """
            model $model
            param $a = 2, $b = 3, $c = 4
            decide $x in (0, 5]
            $u = $a*$b
            $v = integral(exp(-$u*tt^2)*tt^$x, tt, 1, 2)
            minimize $f = $v + sum(max($x - ii, 0), ii, 1, $c) + root(zz*exp(zz) - $x, zz, 0, 9)
            output $o1 = $v*$v
            """,
    ];

    [Theory]
    [InlineData("Lanes Simd up set_up get_up")]
    [InlineData("get_Status set_Reason _model _read _inputs inputs get_EqualityContract op_Equality")]
    public void NamesThatTheClassUsesAreFreeForParametersAndResults(string names)
    {
        var all = names.Split(' ');
        Build.Load([
            Build.File(
                "a.epq",
                $"model A\nparam {string.Join(" = 1, ", all)} = 1\ndecide x in [0, 1]\nminimize f = {string.Join("*x + ", all)}"
            ),
            Build.File("b.epq", $"model B\ndecide x in [0, 1]\nminimize f = x{string.Concat(all.Select(name => $"\noutput {name} = x"))}"),
        ]);
    }

    [Fact]
    public void NoValidModelGivesAnErrorInCSharp()
    {
        var count = int.Parse(Environment.GetEnvironmentVariable("EPQ_RANDOM_NAMES") ?? "8", CultureInfo.InvariantCulture);
        var (random, words) = (new Random(17), Words());
        var faults = new List<string>();
        for (var trial = 0; trial < count; trial++)
        {
            // The model's own name is met least often, so it goes through the words in turn.
            var names = new Dictionary<string, string> { ["$model"] = words[trial * 37 % words.Count] };
            var text = Regex.Replace(
                Outlines[trial % 4 / 3],
                @"\$\w+",
                place => names.TryGetValue(place.Value, out var name) ? name : names[place.Value] = Draw(random, words, [.. names.Values])
            );
            Build
                .Driver([Build.File("names.epq", text)], trial % 2 == 0 ? "Sample" : "")
                .RunGeneratorsAndUpdateCompilation(Build.Empty, out var compilation, out var errors);
            var first = errors.Concat(compilation.GetDiagnostics()).FirstOrDefault(fault => fault.Severity >= DiagnosticSeverity.Warning);
            faults.AddRange(first is null ? [] : [$"{first}\n{text}"]);
        }

        Assert.True(faults.Count == 0, string.Join("\n\n", faults));
    }

    // A third are made from another name of the model, in the ways that C# and the templates make names.
    private static string Draw(Random random, List<string> words, List<string> taken)
    {
        string[] forms = ["get_#", "set_#", "_#", "#_", "#Span", "Compute#", "Solve#", "d_#", "#_squared", "inverse_#"];
        while (true)
        {
            var other = taken[random.Next(taken.Count)];
            var name = random.Next(6) switch
            {
                0 => forms[random.Next(forms.Length)].Replace("#", other, StringComparison.Ordinal),
                1 => random.Next(2) == 0 ? other.ToUpperInvariant() : other + "_" + taken[random.Next(taken.Count)],
                _ => words[random.Next(words.Count)],
            };
            if (!taken.Contains(name) && IsName(name))
                return name;
        }
    }

    private static List<string> Words()
    {
        var code = Outlines.SelectMany(outline => Build.Run(Build.File("a.epq", outline.Replace('$', 'z'))).Sources().Values);
        return
        [
            .. code.SelectMany(text => CSharpSyntaxTree.ParseText(text).GetRoot().DescendantTokens())
                .Where(token => token.IsKind(SyntaxKind.IdentifierToken))
                .Select(token => token.ValueText)
                .Concat(SyntaxFacts.GetKeywordKinds().Select(SyntaxFacts.GetText))
                .Concat(typeof(object).GetMethods().Select(method => method.Name))
                .Concat(["dynamic", "nint", "value", "Clone", "PrintMembers", "Deconstruct", "EqualityContract", "op_Equality", "Finalize"])
                .Where(IsName)
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
    }

    private static bool IsName(string word)
    {
        var errors = new DiagnosticBag();
        Parser.ParseFile(new("a.epq", $"model {word}\nparam {word} = 1\n{word} = {word}\noutput {word} = 1"), errors);
        return !errors.HasErrors && !Builtins.Functions.ContainsKey(word);
    }
}
