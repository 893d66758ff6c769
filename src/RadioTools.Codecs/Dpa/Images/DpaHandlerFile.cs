namespace RadioTools.Dpa;

/// <summary>Takes a custom DPA handler out of its .hex file. A file address is twice the word address.</summary>
internal static class DpaHandlerFile
{
    /// <summary>Flash is written in rows of this many bytes.</summary>
    public const int Row = 64;

    /// <summary>The instruction CLRWDT, by which DPA finds a handler.</summary>
    public static readonly byte[] Mark = [0x64, 0x00];

    private const int Identification = 0x7000;
    private const int Start = 0x7440;
    private const int EndOnSeriesD = 0x7B00;
    private const int EndOnSeriesG = 0x9E00;
    private const int FamilyOffset = 0x80;

    private static readonly byte[] Padding = [0xFF, 0x34];
    private static readonly byte[] Return = [0x08, 0x00];

    private static readonly Area CompilerStubs = new(0, 0x400);
    private static readonly Area ExternalEeprom = new(0x400, 0x1400);
    private static readonly Area ExtendedFlash = new(0x5800, 0x6F80);
    private static readonly Area SystemStubs = new(Identification, Start);
    private static readonly Area InternalEeprom = new(0x1E000, 0x1E180);

    public static DpaImage Read(string text, string fileName)
    {
        var records = IntelHex.Read(text);
        var target = records.Find(record => record is { Address: Identification, Data.Length: 6 }) is { } header
            ? new DpaImageTarget(header.Data[2], (TrFamily)(header.Data[4] - FamilyOffset), [new(header.Data[0])])
            : null;
        var runs = IntelHex.Join(records.SelectMany(WithoutStubs));
        var code = CheckedCode(runs.Find(run => run.Address == Start), target);
        var others = runs.FindAll(run => run.Address != Start && !IsClosingReturn(run));
        var padding = Enumerable.Range(code.Length, (Row - (code.Length % Row)) % Row).Select(at => Padding[at % 2]);
        var image = new DpaImage(IsPlugin: false, [.. code, .. padding], new(fileName), target);
        return image with { CodeLength = code.Length, EepromData = others.ConvertAll(EepromDataOf) };
    }

    /// <summary>The stubs stand for code that the device has already.</summary>
    private static IEnumerable<HexRun> WithoutStubs(HexRun record)
    {
        var stubs = Array.Find([CompilerStubs, SystemStubs], area => area.Holds(record.Address));
        if (stubs is null)
        {
            return [record];
        }

        return record.End <= stubs.End ? [] : [new(stubs.End, record.Data.Slice((int)(stubs.End - record.Address)))];
    }

    private static byte[] CheckedCode(HexRun? code, DpaImageTarget? target)
    {
        if (code is null)
        {
            throw RadioException.Argument($"It has no code at address 0x{Start:X4}, so it is no custom DPA handler.");
        }

        if (!code.Data.Has(Mark, 0))
        {
            throw RadioException.Argument("Its code lacks the handler mark. A handler must start with clrwdt().");
        }

        var room = (DpaModule.IsSeriesG(target?.Family) ? EndOnSeriesG : EndOnSeriesD) - Start;
        if (code.Data.Length > room)
        {
            var size = $"Its handler has {code.Data.Length} bytes, and the transceiver can load {room} over the air.";
            throw RadioException.Argument($"{size} Make it smaller, or use a programmer.");
        }

        return code.Data.Length % 2 == 0
            ? code.Data
            : throw RadioException.Argument("Its code ends in half an instruction. Build the file again.");
    }

    /// <summary>Older files mark the last word of the handler's room.</summary>
    private static bool IsClosingReturn(HexRun run) => run.End == EndOnSeriesD && run.Data.SameAs(Return);

    /// <summary>Anything else beside the handler is code that would be lost, and is refused.</summary>
    private static DpaEepromData EepromDataOf(HexRun run)
    {
        foreach (var (memory, area) in new[] { ("EEPROM", InternalEeprom), ("EEEPROM", ExternalEeprom) })
        {
            if (area.Holds(run.Address) && area.Holds(run.End - 1))
            {
                // Each byte is the low half of a word.
                var offset = (int)(run.Address - area.Start);
                return new(memory, (offset + 1) / 2, [.. run.Data.Where((_, at) => (offset + at) % 2 == 0)]);
            }
        }

        var place = ExtendedFlash.Holds(run.Address) ? "in the extended flash" : "apart from the handler";
        var cause = $"It has code at {run}, {place}, which cannot be loaded over the air.";
        throw RadioException.Argument($"{cause} Build the handler as one block, or use a programmer.");
    }

    private sealed record Area(long Start, long End)
    {
        public bool Holds(long address) => address >= Start && address < End;
    }
}
