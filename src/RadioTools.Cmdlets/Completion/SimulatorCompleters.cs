namespace RadioTools.Cmdlets;

/// <summary>A simulator's name, and after its question mark the options and their values.</summary>
internal class SimulatorCompleter : NameCompleter
{
    private const string Description = "A simulator. Its options follow a question mark.";

    protected virtual bool HasOptions(string word) => word.Contains('?');

    protected override IEnumerable<Term> Candidates(TypedLine line) =>
        Catalog.Simulators.DeviceNames.Select(name => new Term(name, Description));

    protected override List<CompletionResult> Complete(TypedLine line)
    {
        if (!HasOptions(line.Word))
        {
            return base.Complete(line);
        }

        var head = line.Word[..(line.Word.LastIndexOfAny(['?', '&']) + 1)];
        var last = line.Word[head.Length..].Split(['='], 2);
        var options = SimulatorTerms.OptionsOf(head);
        CompletionResult Ending(string tail, Term term) =>
            Result(line.IsQuoted || head.Contains('&') ? Quote(head + tail) : head + tail, term);

        if (last is [var name, var value])
        {
            var choices = options.Find(option => Names.Same(option.Name, name)) is { } known ? ChoicesOf(known) : [];
            return Matching(choices, value).ConvertAll(choice => Ending($"{name}={choice.Name}", choice));
        }

        var given = head.Split('?', '&').Skip(1).Select(pair => pair.Split('=')[0]).ToList();
        var unused = options.Where(option => !given.Exists(other => Names.Same(other, option.Name)));
        return Matching(unused, last[0])
            .ConvertAll(option => Ending(IsFlag(option) ? option.Name : $"{option.Name}=", option));
    }

    private static bool IsFlag(Term option) => option.Choices is [bool, ..];
}

internal sealed class RunningSimulatorCompleter : NameCompleter
{
    /// <summary>The simulator that was named, or else every one that runs.</summary>
    public static List<RadioSimulator> SimulatorsFor(TypedLine line) =>
        line.Value("Simulator") is { } named ? Session.Current.FindSimulators(named) : Session.Current.Simulators;

    protected override IEnumerable<Term> Candidates(TypedLine line) =>
        Session.Current.Simulators.Select(simulator => new Term(simulator.Endpoint, "A running simulator."));
}

internal sealed class SimulatorTargetCompleter : NameCompleter
{
    protected override IEnumerable<Term> Candidates(TypedLine line) =>
        RunningSimulatorCompleter.SimulatorsFor(line).SelectMany(simulator => simulator.Targets);
}

internal sealed class SimulatorValueCompleter : TableCompleter
{
    protected override IEnumerable<Term> Candidates(TypedLine line)
    {
        var target = line["Target"] is { Length: > 0 } named ? named : null;
        return RunningSimulatorCompleter
            .SimulatorsFor(line)
            .SelectMany(simulator => SimulatorTerms.ValuesOf(simulator, target));
    }
}
