namespace RadioTools;

/// <summary>The kinds of failure. Each is also the id of the PowerShell error record.</summary>
public enum RadioErrorId
{
    PortNotFound,
    PortBusy,
    PortAccessDenied,
    PortClosed,
    PortLost,
    PortAmbiguous,
    Timeout,
    DeviceRejected,
    InvalidReply,
    InvalidFrame,
    InvalidArgument,
    InvalidManifest,
    Unsupported,
    VerifyFailed,
}

/// <summary>The one exception that RadioTools raises.</summary>
public sealed class RadioException : Exception
{
    internal RadioException(RadioErrorId errorId, string message, object? subject = null, Exception? inner = null)
        : base(Printable.Escape(message), inner)
    {
        ErrorId = errorId;
        Subject = subject;
    }

    public RadioErrorId ErrorId { get; }

    /// <summary>What the failure is about: the refusing reply, the faults of a manifest, a partial result.</summary>
    public object? Subject { get; }

    /// <summary>The port replays a trace, and that does not hold the request.</summary>
    public bool IsMissingFromTrace { get; internal init; }

    /// <summary>The port, and the device on it, that failed. Null where the failure is of neither.</summary>
    internal DeviceRef? Device { get; init; }

    /// <summary>A name that the user gave is in no table, whichever device was meant.</summary>
    internal bool IsUnknownName { get; init; }

    /// <summary>An outage took the answer. A job goes on as after any lost answer, but the user is told of the link.</summary>
    internal bool WasInterrupted { get; init; }

    /// <summary>The failure as the user gets it. An outage is no sign of a silent device.</summary>
    internal RadioException AsReported =>
        WasInterrupted ? new(RadioErrorId.PortLost, Message, Subject, InnerException) { Device = Device } : this;

    /// <summary>One device failed, and the port can still reach the others.</summary>
    internal bool IsDeviceFailure =>
        !IsMissingFromTrace
        && ErrorId
            is RadioErrorId.Timeout
                or RadioErrorId.DeviceRejected
                or RadioErrorId.InvalidReply
                or RadioErrorId.Unsupported
                or RadioErrorId.VerifyFailed;

    internal static RadioException Argument(string message) => new(RadioErrorId.InvalidArgument, message);

    internal static RadioException Unsupported(string message) => new(RadioErrorId.Unsupported, message);

    internal RadioException Adding(string sentence, object? subject = null) =>
        Copy($"{Message} {sentence}", subject ?? Subject, this, Device);

    /// <summary>The same failure as that of a device. The port stays, unless the device names one.</summary>
    internal RadioException About(DeviceRef device) =>
        Copy(Message, Subject, InnerException, device with { Port = device.Port ?? Device?.Port });

    /// <summary>The same for a device's row, which may tell why it is silent.</summary>
    internal RadioException AboutRow(DeviceRef row)
    {
        var isNews = row.Sleeps && Device is { IsNode: true, Sleeps: false } && ErrorId == RadioErrorId.Timeout;
        return (isNews ? Adding(DeviceRef.SleepRemedy) : this).About(row);
    }

    private RadioException Copy(string message, object? subject, Exception? inner, DeviceRef? device) =>
        new(ErrorId, message, subject, inner)
        {
            Device = device,
            IsUnknownName = IsUnknownName,
            WasInterrupted = WasInterrupted,
            IsMissingFromTrace = IsMissingFromTrace,
        };
}
