using RadioTools.Dpa;

namespace RadioTools.Simulators;

/// <summary>How a script ended: with its output, or with an error and the value that it threw.</summary>
internal sealed record ScriptResult(object? Output, string? Error = null, object? Thrown = null);

/// <summary>A user's script for one peripheral or FRC command.</summary>
/// <param name="Run">Takes the command's number and its data.</param>
/// <param name="Warn">Shows the user why the script failed.</param>
internal sealed record HandlerScript(int Number, bool IsFrc, Func<int, byte[], ScriptResult> Run, Action<string> Warn);

/// <summary>The parts of a device's custom handler that a user has written as scripts.</summary>
internal sealed class ScriptedHandler(Transceiver device)
{
    /// <summary>What DPA puts in a node's FRC value before it calls the handler.</summary>
    private const int PresetFrcValue = 1;

    private readonly Dictionary<int, HandlerScript> _peripherals = [];
    private readonly Dictionary<int, HandlerScript> _frcCommands = [];

    public ICollection<int> Peripherals => _peripherals.Keys;

    public ICollection<int> FrcCommands => _frcCommands.Keys;

    /// <summary>The last failure of any of the scripts. A refusal is none.</summary>
    public string? LastError { get; private set; }

    private (int First, int Last) UserErrors => device.Has(DpaFeature.UnsolicitedFlag) ? (0x20, 0x3F) : (0x80, 0xFE);

    public void Add(HandlerScript script)
    {
        if (script.IsFrc)
        {
            CheckFrcCommand(script.Number);
        }

        (script.IsFrc ? _frcCommands : _peripherals)[script.Number] = script;
    }

    public Outcome Answer(int peripheral, int command, byte[] data)
    {
        var script = _peripherals[peripheral];
        var result = script.Run(command, data);
        try
        {
            return RefusalIn(result) is { } status ? status : ReplyOf(result);
        }
        catch (RadioException error)
        {
            Fail(script, $"peripheral 0x{peripheral:X2}", error);
            return DpaStatus.ErrorFail;
        }
    }

    /// <summary>A node whose script fails is silent.</summary>
    public long FrcValue(DpaFrcRound round)
    {
        var script = _frcCommands[round.Command.Number];
        var result = script.Run(script.Number, round.UserData);
        try
        {
            return FrcValueOf(result, round.Bits);
        }
        catch (RadioException error)
        {
            Fail(script, $"FRC command 0x{script.Number:X2}", error);
            return 0;
        }
    }

    private static List<object?> OutputOf(ScriptResult result) =>
        result.Error is null ? Values.ToList(result.Output) : throw RadioException.Argument(result.Error);

    private static byte[] ReplyOf(ScriptResult result)
    {
        var reply = Values.ToBytes(OutputOf(result), "The reply");
        return reply.Length <= DpaMessage.MaxData
            ? reply
            : throw RadioException.Argument($"The reply has {reply.Length} bytes, and {DpaMessage.MaxData} fit.");
    }

    private static long FrcValueOf(ScriptResult result, int bits)
    {
        var largest = (1L << bits) - 1;
        return OutputOf(result) switch
        {
            [] => PresetFrcValue,
            [var one] when Values.AsInteger(one) is { } value && value >= 0 && value <= largest => value,
            var other => throw Values.Refuse(other, "The value", $"one number from 0 to {largest}"),
        };
    }

    private void CheckFrcCommand(int number)
    {
        if (device.IsCoordinator)
        {
            throw RadioException.Argument("An FRC is answered by nodes. Name one with -Target.");
        }

        var isReserved = number is >= 0xF8 and <= 0xFB && device.Has(DpaFeature.FourByteFrc);
        if (isReserved || number is not ((>= 0x40 and <= 0x7F) or (>= 0xC0 and <= 0xDF) or (>= 0xF0 and <= 0xFF)))
        {
            const string Allowed = "a user's command: 0x40 to 0x7F, 0xC0 to 0xDF, 0xF0 to 0xF7, or 0xFC to 0xFF";
            throw Values.Refuse($"0x{number:X2}", "FrcCommand", Allowed);
        }
    }

    /// <summary>A script refuses by throwing an error's name or number, or by giving a status as its output.</summary>
    private DpaStatus? RefusalIn(ScriptResult result)
    {
        var given = Values.ToList(result.Output) is [DpaStatus status] ? status : result.Thrown;
        var name = Array.Find(Enum.GetNames(typeof(DpaStatus)), known => Names.Same(known, given as string ?? ""));
        if (Values.AsInteger(name is null ? given : Enum.Parse(typeof(DpaStatus), name)) is not { } code)
        {
            return null;
        }

        var (first, last) = UserErrors;
        var isStandard = code is > 0 and <= (long)DpaStatus.ErrorMissingCustomDpaHandler;
        return isStandard || (code >= first && code <= last)
            ? (DpaStatus)code
            : throw Values.Refuse(
                code,
                "An error",
                $"a standard one, or a user error from 0x{first:X2} to 0x{last:X2}"
            );
    }

    private void Fail(HandlerScript script, string what, RadioException error)
    {
        LastError = $"The script for {what} failed: {error.Message}";
        script.Warn($"Simulated device {device.Target}: {LastError}");
    }
}
