namespace RadioTools.Dpa;

/// <summary>What a request does to its device, with the requests that it embeds taken into account.</summary>
internal static class DpaEffects
{
    public static Effect Of(DpaRequest request)
    {
        if (request.Spec is not { } spec || !spec.Request.Fits(request.Data.Length))
        {
            return request.Spec?.Effect == Effect.Destroys ? Effect.Destroys : Effect.Acts;
        }

        if (request.Peripheral == DpaPeripheral.Sensor && request.Data.Length > 4)
        {
            return Effect.Acts;
        }

        Effect OfFrc(byte[] userData) => DpaFrcCommands.Numbered(request.Data[0], userData, null).EffectWith(userData);

        var own = spec.Job == DpaJob.Frc ? OfFrc(request.Get<byte[]>("UserData")) : spec.Effect;
        return Embedded(request).Select(Of).Append(own).Max();
    }

    /// <summary>A second copy changes nothing, and costs no more than one exchange.</summary>
    public static bool IsSafeToRepeat(DpaRequest request) =>
        Of(request) <= Effect.Sets && request.Spec!.Job == DpaJob.None;

    /// <summary>It goes to a node, or starts a bonding, a discovery or an FRC.</summary>
    public static bool UsesTheAir(DpaRequest request) =>
        !DpaAddress.IsLocal(request.Node) || request.Spec is { Job: not DpaJob.None };

    public static bool Restarts(DpaRequest request) =>
        request.Spec is { Restarts: true } || Embedded(request).Any(Restarts);

    /// <summary>The address that may belong to another device afterwards. A broadcast stands for any.</summary>
    public static int? Reassigned(DpaRequest request)
    {
        var changesBonds =
            request.Spec
            is { Job: DpaJob.Bonding }
                or { Name: "RemoveBond" or "RebondNode" or "ClearAllBonds" or "Restore" };
        if (request.Peripheral != DpaPeripheral.Coordinator || !changesBonds)
        {
            return null;
        }

        var namesOne = request.Spec!.Name is "RemoveBond" or "RebondNode" or "BondNode";
        var address = request.Data.FirstOrDefault();
        return namesOne && DpaAddress.IsNode(address) ? address : DpaAddress.Broadcast;
    }

    public static int DelayBefore(DpaRequest request) => Delay(request, request.Spec?.DelayBefore);

    /// <summary>A batch runs after its response, so all the delays inside it come after.</summary>
    public static int DelayAfter(DpaRequest request)
    {
        var ownMs = Delay(request, request.Spec?.DelayAfter);

        // An FRC that reads memory runs its request within the round.
        var readsMemory = request.Spec?.Job == DpaJob.Frc && request.Data is not [0x02 or 0x81, ..];
        if (request.Spec?.Job == DpaJob.Bridge || readsMemory)
        {
            return ownMs;
        }

        return ownMs + Embedded(request).Sum(inner => DelayBefore(inner) + DelayAfter(inner));
    }

    public static List<DpaRequest> Embedded(DpaRequest request)
    {
        if (request.Spec is not { CanEmbed: true } spec || !spec.Request.Fits(request.Data.Length))
        {
            return [];
        }

        return spec.Job switch
        {
            DpaJob.Bridge => [DpaCodec.ReadRequest(request.Data, null)],
            DpaJob.Frc => DpaFrcCommands.Embedded(request.Data[0], request.Get<byte[]>("UserData")) is { } inner
                ? [inner]
                : [],
            _ => DpaBatch.TryUnpack(request.Data.Slice(spec.Name == "Batch" ? 0 : 30), request.Node) ?? [],
        };
    }

    private static int Delay(DpaRequest request, Func<byte[], int>? delay) =>
        delay is not null && request.Layout.Fits(request.Data.Length) ? delay(request.Data) : 0;
}
