namespace RadioTools.Dpa;

/// <summary>
/// Makes a fence: a read of another kind. A device answers in order, so no older response can follow its answer.
/// </summary>
internal static class DpaFence
{
    /// <summary>Makes sure that no reply is still owed to an earlier request with the same header.</summary>
    public static void Settle(DpaClient client, Job job, DpaRequest request) =>
        client.Link.LateReplies.Settle(client.Link, job, DpaExchange.KindOf(request), () =>
            Before(request, fence => Send(client, job, fence))
        );

    /// <summary>Chooses the read that fences a request off, and has the caller exchange it.</summary>
    public static void Before(DpaRequest request, Action<DpaRequest> exchange)
    {
        try
        {
            exchange(
                request.Peripheral == DpaPeripheral.Explore
                    ? DpaClient.Plain(request.Node, DpaPeripheral.OS, 0)
                    : DpaClient.Plain(request.Node, DpaPeripheral.Explore, DpaCommands.Information)
            );
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout)
        {
            throw error.Adding($"{request.Name} was not sent, because the device has not answered since the last one.");
        }
    }

    public static void Send(DpaClient client, Job job, DpaRequest fence)
    {
        client.Link.LateReplies.Forgive(DpaExchange.KindOf(fence));
        AcceptAnyAnswer(new DpaExchange(client, job, fence, null, null).Run);
    }

    /// <summary>For an exchange that only has to show that the device answers.</summary>
    public static void AcceptAnyAnswer(Func<DpaMessage> exchange)
    {
        try
        {
            exchange();
        }
        catch (RadioException error) when (error.ErrorId is RadioErrorId.DeviceRejected or RadioErrorId.InvalidReply)
        {
            // A refusal is an answer too.
        }
    }
}
