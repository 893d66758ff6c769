namespace RadioTools;

/// <summary>
/// Tells a missing, a busy and a forbidden port apart; System.IO.Ports calls them all "access denied".
/// </summary>
internal static class SerialErrors
{
    private const string ListThem = "List the ports with Get-RadioPort -Available.";

    public static RadioException Explain(PortSettings settings, Exception error)
    {
        var name = settings.Name;
        var isWindows = SerialNames.IsWindows;
        var exists = isWindows
            ? error is UnauthorizedAccessException
                || SerialPortCatalog.Names().Contains(SerialNames.ForOpening(name), StringComparer.OrdinalIgnoreCase)
            : File.Exists(name);
        if (!exists)
        {
            return NotFound(name);
        }

        var cause = error.InnerException?.HResult;
        if (cause == Libc.UnknownRequest)
        {
            return new(RadioErrorId.PortNotFound, $"{name} is not a serial port. {ListThem}", name, error);
        }

        if (error is UnauthorizedAccessException)
        {
            return isWindows || cause == Libc.Busy ? Busy(name, null) : Forbidden(name);
        }

        if (error is ArgumentException)
        {
            return RadioException.Argument(
                $"{name} does not take {settings.BaudRate} baud with these line settings. "
                    + "Use a standard rate such as 9600 or 115200."
            );
        }

        var message =
            $"{name} could not be set up as a serial port at {settings.BaudRate} baud "
            + $"({error.Message.TrimEnd('.')}). {ListThem}";
        return new(RadioErrorId.PortNotFound, message, name, error);
    }

    /// <summary>Comes before the open, which can itself reset a radio.</summary>
    public static void RefuseLockFile(string name)
    {
        if (!SerialNames.IsWindows && File.Exists(name) && UucpLocks.FindHolder(name) is { } holder)
        {
            throw Busy(name, holder);
        }
    }

    public static int OpenAndLock(string name)
    {
        var descriptor = Libc.Open(name);
        if (descriptor < 0)
        {
            throw Libc.LastError switch
            {
                Libc.Denied or Libc.NotPermitted => Forbidden(name),
                Libc.Busy => Busy(name, PortHolders.Find(name, ownDescriptors: 0)),
                _ => NotFound(name),
            };
        }

        // The kernel lets root into a port that another program holds, so the mark is honoured here.
        var holder = Libc.IsExclusive(descriptor) ? PortHolders.Find(name, ownDescriptors: 1) : null;
        if (holder is null && Libc.TryLock(descriptor))
        {
            return descriptor;
        }

        Libc.Close(ref descriptor);
        throw Busy(name, holder);
    }

    private static RadioException NotFound(string name)
    {
        if (MistypedName.IsMeantForServer(name))
        {
            return new(RadioErrorId.PortNotFound, $"There is no serial port {name}. {MistypedName.Remedy}", name);
        }

        var hint = File.Exists("/dev/" + name) ? $" Give its whole path, /dev/{name}." : "";
        var message =
            $"There is no serial port {name}.{hint} "
            + "Check the cable, and list the ports with Get-RadioPort -Available.";
        return new(RadioErrorId.PortNotFound, message, name);
    }

    private static RadioException Busy(string name, string? holder)
    {
        var message =
            $"{name} is in use by {holder ?? "another program or an open RadioPort"}. "
            + "Close it there (a terminal, a gateway daemon, or Close-RadioPort), then try again.";
        return new(RadioErrorId.PortBusy, message, name);
    }

    private static RadioException Forbidden(string name)
    {
        var remedy = Libc.IsLinux
            ? "Add your user to the group that owns it (often dialout: sudo usermod -aG dialout $USER), "
                + "then log in again."
            : $"See who may with: ls -l {name}";
        return new(RadioErrorId.PortAccessDenied, $"You may not open {name}. {remedy}", name);
    }
}
