namespace RadioTools.Simulators;

/// <summary>What a family's simulator options and values mean. The simulator itself says which of them it has.</summary>
internal sealed record SimulatorGuide(IReadOnlyList<Term> Options, IReadOnlyList<Term> Settable)
{
    public const string Share = "0 to 1";

    // csharpier-ignore
    private static readonly Term[] CommonOptions =
    [
        Term.Of("id", "Keeps the simulator from one port to the next, under this name.", "any word"),
        Term.Of("air", "Simulators with the same name here hear each other.", "any word"),
        new("pace", "Whether waits are skipped or really taken."),
        Term.Of("baud", "The device's rate. A port at another one gets garbled bytes.", "a rate of the family"),
        new("defect", "A breach of the protocol or a bad radio, for trying acceptance tests."),
        Term.Of("drop", "The share of frames that are lost, both ways.", Share),
        Term.Of("corrupt", "The share of frames that get one wrong byte, both ways.", Share),
        Term.Of("duplicate", "The share of the device's frames that come twice.", Share),
        Term.Of("delay", "How long the device's frames are held up.", "0 to 3600000 ms"),
        Term.Of("delayRate", "The share of frames that the delay hits.", Share),
        Term.Of("split", "Delivers frames in pieces of this size.", "0 to 65536 bytes"),
        Term.Of("seed", "Makes the faults repeatable.", "a number"),
        Term.Flag("silent", "Loses every frame."),
        Term.Of("dropNext", "How many of the device's next frames are lost.", "a number"),
        Term.Flag("lineEcho", "Sends back whatever the host writes."),
        Term.Flag("staleAnswer", "Hands a new connection the device's last answer again."),
    ];

    /// <param name="asked">An option as the simulator asked for it, with the values that it takes.</param>
    public Term DescribeOption(Term asked)
    {
        var row = Find(Options.Concat(CommonOptions), asked.Name);
        var choices = asked.Choices.Count > 0 ? asked.Choices : row.Choices;
        var listed = choices.Count > 0 ? Term.Listing(choices) : null;
        return row with { Allowed = row.Allowed ?? asked.Allowed ?? listed, Choices = choices };
    }

    public Term DescribeValue(string name) => Find(Settable, name);

    private static Term Find(IEnumerable<Term> terms, string name) =>
        (terms.FirstOrDefault(term => Names.Same(term.Name, name)) ?? new(name, "")) with
        {
            Name = name,
        };
}
