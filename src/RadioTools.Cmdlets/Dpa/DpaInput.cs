using RadioTools.Dpa;

namespace RadioTools.Cmdlets;

/// <summary>Reads a request's parameters, so that a key in -Data never reaches an error.</summary>
internal static class DpaInput
{
    private const string Refusal = "Data must be bytes, or hex text in quotes with two digits for each byte.";

    public static byte[]? Bytes(object? data, bool mayHoldSecret)
    {
        Input.RefuseFields(data);
        return mayHoldSecret ? DpaFields.Discreetly(() => Input.Bytes(data), Refusal) : Input.Bytes(data);
    }

    public static DpaDraft Draft(int node, string? peripheral, string? command, object? data, IDictionary? arguments)
    {
        (peripheral, command) = SplitFullName(peripheral, command);
        RefuseLonePeripheral(peripheral, command);
        var mayHoldSecret = DpaDraft.Create(node, peripheral, command).MayHoldSecret;
        return DpaDraft.Create(node, peripheral, command, Bytes(data, mayHoldSecret), Input.Named(arguments));
    }

    /// <summary>Results, errors and Get-RadioCommand show a command as OS.Read, so that is what users type.</summary>
    public static (string? Peripheral, string? Command) SplitFullName(string? peripheral, string? command)
    {
        if (peripheral?.Split('.') is not [[var first, ..] owner, { Length: > 0 } name] || !char.IsLetter(first))
        {
            return (peripheral, command);
        }

        // What follows a full name was bound as the command, and is text by now.
        var twice = $"{peripheral} names the command already. Give its bytes with -Data, or its fields with -Argument.";
        return string.IsNullOrEmpty(command) ? (owner, name) : throw RadioException.Argument(twice);
    }

    private static void RefuseLonePeripheral(string? peripheral, string? command)
    {
        if (command is null && DpaCommands.ParsePeripheral(peripheral) is not DpaPeripheral.Explore and var lone)
        {
            var names = Values.Format(DpaCommands.Of(lone).Select(row => row.Name).Distinct());
            throw RadioException.Argument($"{lone} needs a command after it. Choose from: {names}.");
        }
    }
}
