namespace ImperfectEpq.Language;

/// <summary>The commands and signs of LaTeX that formulas may use.</summary>
internal static class TexWords
{
    public const string LineBreak = @"\\";
    public const string WideSpace = @"\quad";

    public static HashSet<string> Greek { get; } =
        Set(
            "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa varkappa lambda mu nu xi pi varpi rho varrho "
                + "sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega "
                + "varGamma varDelta varTheta varLambda varXi varPi varSigma varPhi varPsi varOmega"
        );

    /// <summary>Commands that print their own name.</summary>
    public static HashSet<string> Operators { get; } = Set("exp ln log max min sin cos tan arctan sinh cosh tanh Pr");

    public static HashSet<string> Fonts { get; } =
        Set(
            "mathrm mathit mathbf mathsf mathtt mathnormal boldsymbol bm text textrm textit textbf textnormal textup mbox hbox operatorname"
        );

    public static HashSet<string> Accents { get; } =
        Set("hat widehat bar overline underline tilde widetilde dot ddot check breve vec mathbb mathcal mathscr mathfrak");

    public static HashSet<string> ThinSpaces { get; } = [@"\,", @"\:", @"\;", @"\>", @"\ ", "~", @"\thinspace", @"\enspace", @"\medspace"];

    /// <summary>Commands that change only the look.</summary>
    public static HashSet<string> Unseen { get; } =
        Set(
            "! / big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr bigm Bigm biggm Biggm middle displaystyle textstyle "
                + "scriptstyle limits nolimits nonumber notag allowbreak relax strut mathstrut rm it bf small footnotesize hfill "
                + "boxed ensuremath smash mathop mathord mathbin mathrel mathclap lefteqn"
        );

    /// <summary>The same, with an argument that is no part of the formula.</summary>
    public static HashSet<string> UnseenWithArgument { get; } = Set("label tag phantom hphantom vphantom color textcolor vspace");

    /// <summary>Environments that only lay a formula out over lines.</summary>
    public static HashSet<string> Layouts { get; } = Set("aligned split gathered multlined array");

    public static HashSet<string> Relations { get; } = Set(@"= < > <= >= != ~= \in");

    /// <summary>Words of the prose in a formula, which are never symbols.</summary>
    public static HashSet<string> Connectives { get; } = Set("and or if for forall when where otherwise else iff implies");

    /// <summary>The one spelling of each sign. A bracket is a single character.</summary>
    public static Dictionary<string, string> Spellings { get; } =
        new[]
        {
            @"* \ast \star ∗",
            @"\cdot \times × · ⋅ \cdotp",
            @"/ \div ÷ \slash",
            @"= \equiv \triangleq \coloneqq ≡",
            @"< \lt",
            @"> \gt",
            @"<= \le \leq \leqslant \leqq ≤ ⩽",
            @">= \ge \geq \geqslant \geqq ≥ ⩾",
            @"!= \ne \neq ≠",
            @"~= \approx \simeq \cong ≈",
            @"\in ∈",
            @"\to \rightarrow \longrightarrow →",
            @"implies \implies \Rightarrow \Longrightarrow ⇒",
            @"iff \iff \Leftrightarrow \Longleftrightarrow ⇔",
            @"and \land \wedge",
            @"or \lor \vee",
            @"forall \forall",
            @"' \prime ′ ’",
            @"| \vert \mid",
            @"\infty ∞",
            @"\partial ∂",
            @"\int ∫",
            @"\sum ∑",
            @"\frac \dfrac \tfrac \cfrac \nicefrac \sfrac",
            @"\binom \dbinom \tbinom",
            @"\quad \qquad",
            @"\\ \cr",
            @"[ \lbrack",
            @"] \rbrack",
            @"⦃ \{ \lbrace",
            @"⦄ \} \rbrace",
            @"⌊ \lfloor",
            @"⌋ \rfloor",
            @"⌈ \lceil",
            @"⌉ \rceil",
            @"⎸ \lvert",
            @"⎹ \rvert",
            string.Join(" ", Vocabulary.MinusSigns.ToCharArray()),
        }
            .Select(row => row.Split(' '))
            .SelectMany(row => row.Skip(1).Select(other => (other, row[0])))
            .ToDictionary(pair => pair.other, pair => pair.Item2);

    private static HashSet<string> Set(string words) => [.. words.Split(' ')];
}
