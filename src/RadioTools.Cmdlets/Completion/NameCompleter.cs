using System.Management.Automation.Language;

namespace RadioTools.Cmdlets;

/// <summary>
/// Completes from the tables and from what the session already knows. No completer may ask a radio.
/// An empty list, unlike null, keeps PowerShell from offering file names.
/// </summary>
internal abstract class NameCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    ) => OrNone(() => Complete(new(commandAst, fakeBoundParameters, wordToComplete)));

    /// <summary>A line that names no known port or command yet has no completions.</summary>
    public static List<CompletionResult> OrNone(Func<List<CompletionResult>> complete)
    {
        try
        {
            return complete();
        }
        catch (RadioException)
        {
            return [];
        }
    }

    /// <summary>The terms that start with the word, or where none does, those that hold it.</summary>
    public static List<Term> Matching(IEnumerable<Term> terms, string word)
    {
        var containing = terms
            .Where(term => term.Name.Length > 0 && Holds(term.Name, word))
            .GroupBy(term => term.Name, (_, sameName) => sameName.First())
            .ToList();
        var starting = containing.FindAll(term => term.Name.StartsWith(word, StringComparison.OrdinalIgnoreCase));
        return starting.Count > 0 ? starting : containing;
    }

    public static CompletionResult Result(string text, Term term, string? label = null) =>
        new(text, label ?? term.Name, CompletionResultType.ParameterValue, term.ToString());

    public static string Quote(string text) => $"'{text.Replace("'", "''")}'";

    protected abstract IEnumerable<Term> Candidates(TypedLine line);

    protected virtual List<CompletionResult> Complete(TypedLine line) =>
        Matching(Candidates(line), line.Word).ConvertAll(term => Result(AsArgument(term.Name), term));

    protected static IEnumerable<Term> Plain(IEnumerable<string> names) => names.Select(name => new Term(name, ""));

    protected static IEnumerable<Term> ChoicesOf(Term term) =>
        term.Choices.Select(choice => new Term(Values.Format(choice), term.ToString()));

    /// <summary>Unquoted, an address such as 051506300201 would be read as a number and lose its zero.</summary>
    private static string AsArgument(string name)
    {
        var isAddress = name.Length == Input.AddressDigits && name.All(Uri.IsHexDigit);
        var needsQuotes = isAddress || name.IndexOfAny([' ', '&', '?', '\'', ',']) >= 0;
        return needsQuotes ? Quote(name) : name;
    }

    private static bool Holds(string name, string word) =>
        CultureInfo.InvariantCulture.CompareInfo.IndexOf(name, word, CompareOptions.OrdinalIgnoreCase) >= 0;
}
