namespace RadioTools.Cmdlets;

/// <summary>Turns a failure into PowerShell's error record, which says which device it is about.</summary>
internal static class ErrorRecords
{
    public static ErrorRecord Create(RadioException error)
    {
        var device = error.Device ?? new() { Port = Input.Property(error.Subject, "Port")?.ToString() };
        var target = device is { Port: null, Node: null or 0, Address: null } ? null : new RadioTarget(device);
        FlatResults.Prepare(error.Subject);
        var record = new ErrorRecord(error, error.ErrorId.ToString(), CategoryOf(error), error.Subject ?? target);
        if (target is not null)
        {
            // Remoting and Export-Clixml keep this text, whatever they make of the objects.
            record.CategoryInfo.TargetName = Printable.Escape(target.ToString());
        }

        return record;
    }

    private static ErrorCategory CategoryOf(RadioException error) =>
        error.ErrorId switch
        {
            RadioErrorId.PortNotFound => ErrorCategory.ObjectNotFound,
            RadioErrorId.PortBusy => ErrorCategory.ResourceBusy,
            RadioErrorId.PortAccessDenied => ErrorCategory.PermissionDenied,
            RadioErrorId.PortClosed or RadioErrorId.PortLost => ErrorCategory.ConnectionError,
            RadioErrorId.Timeout => ErrorCategory.OperationTimeout,
            RadioErrorId.DeviceRejected => ErrorCategory.DeviceError,
            RadioErrorId.InvalidReply or RadioErrorId.VerifyFailed => ErrorCategory.InvalidResult,
            RadioErrorId.InvalidFrame or RadioErrorId.InvalidManifest => ErrorCategory.InvalidData,
            RadioErrorId.Unsupported => ErrorCategory.NotImplemented,
            _ => ErrorCategory.InvalidArgument,
        };
}
