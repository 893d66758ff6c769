namespace RadioTools.Dpa;

/// <summary>A node on the cable ignores address 0, so a test's requests for that go to the local address.</summary>
internal static class DpaCable
{
    public static bool IsNode(DpaEnumerationResponse device) => !device.Peripherals.Contains(DpaPeripheral.Coordinator);

    public static byte[] Addressed(DpaClient client, DpaRequest request) =>
        client.Cable.HasNode && request.Node == DpaAddress.Coordinator
            ? [DpaAddress.Local, .. request.Content.Slice(1)]
            : request.Content;

    /// <summary>Makes an exchange, and makes it again if its silence turns out to be a node's.</summary>
    public static DpaMessage Reach(DpaClient client, Job job, DpaRequest request, Func<DpaMessage> exchange)
    {
        if (!client.Cable.IsSought || request.Node != DpaAddress.Coordinator)
        {
            return exchange();
        }

        DpaMessage? answer = null;
        if (Job.TimeoutOf(() => answer = exchange()) is not { } silence)
        {
            client.Cable.Found(isNode: false);
            return answer!;
        }

        void Look() =>
            client.Cable.Found(IsNode(DpaEnumeration.Read(client, job with { RetryCount = 0 }, DpaAddress.Local)));
        client.Link.TryPrecaution(() => Job.Succeeds(Look));
        if (!client.Cable.HasNode)
        {
            throw silence;
        }

        client.Link.LateReplies.Forgive(DpaExchange.KindOf(request));
        return exchange();
    }
}
