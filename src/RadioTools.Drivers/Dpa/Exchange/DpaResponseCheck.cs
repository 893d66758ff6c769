namespace RadioTools.Dpa;

/// <summary>What a response with its request's header amounts to: a stage, a refusal, a fault or the answer.</summary>
internal sealed class DpaResponseCheck(DpaClient client, DpaRequest request)
{
    public string Subject => $"{request.Name} {Preposition} {DpaAddress.Describe(request.Node)}";

    private string Preposition => DpaAddress.IsLocal(request.Node) ? "from" : "for";

    /// <summary>A confirmation or a response with the request's header.</summary>
    public bool IsReply(RadioMessage message) =>
        message is DpaConfirmation or DpaResponse { Kind: not Kinds.Startup }
        && request.HasHeaderOf((DpaMessage)message);

    public bool IsFinalReply(RadioMessage message) =>
        message is DpaResponse { Kind: Kinds.Response } response
        && request.HasHeaderOf(response)
        && !IsEarlyStage(response);

    /// <summary>A bridge's routing report, unless the nested request is a broadcast, which gets nothing more.</summary>
    public bool IsEarlyStage(DpaResponse response)
    {
        var asked = request;
        while (response is DpaBridgeResponse bridge && DpaEffects.Embedded(asked) is [var inner])
        {
            if (bridge.Inner is null)
            {
                return inner.Node != DpaAddress.Broadcast;
            }

            (response, asked) = (bridge.Inner, inner);
        }

        return false;
    }

    /// <summary>Before DPA 3.00 the bit that marks an unsolicited response was part of a user's error code.</summary>
    public bool IsOldUserError(Job job, DpaResponse response)
    {
        var version = client.Codec.VersionOf(request.Node) ?? client.Codec.VersionOf(DpaAddress.Coordinator);
        var hasFlag = version is not null && DpaFeature.UnsolicitedFlag.IsIn(version);
        if (response.Data.Length > 0 || hasFlag || request.Peripheral == DpaPeripheral.Explore)
        {
            return false;
        }

        var isOld = Job.OrDefault(() => !DpaFeature.UnsolicitedFlag.IsIn(client.Version(job)));
        if (isOld)
        {
            response.Kind = Kinds.Response;
            response.Status = (DpaStatus)response.Content[DpaMessage.HeaderSize];
        }

        return isOld;
    }

    public DpaResponse Checked(DpaResponse response)
    {
        var last = (response as DpaBridgeResponse)?.Innermost ?? response;
        if (last.Status != DpaStatus.Ok)
        {
            var refusal = $"{request.Name} was refused by {DpaAddress.Describe(last.Node)} with {last.StatusName}.";
            throw client.Link.Error(RadioErrorId.DeviceRejected, $"{refusal} {DpaRemedies.For(last.Status)}", response);
        }

        // A user's handler may use a standard's number with a layout of its own.
        var mayBeUsersOwn =
            request.Draft?.Number is not null
            && (int)request.Peripheral is >= 0x20 and < 0x80
            && client.Codec.VersionOf(request.Node) is null;
        if (response.Fault is null || mayBeUsersOwn)
        {
            return response;
        }

        var message =
            $"The reply to {Subject} cannot be right: {response.Fault}. No value was taken from it. "
            + "Ask again, and look at the bytes with -Verbose.";
        throw client.Link.Error(RadioErrorId.InvalidReply, message, response);
    }
}
