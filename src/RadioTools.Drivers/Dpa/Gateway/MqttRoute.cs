namespace RadioTools.Dpa;

/// <summary>A broker, and the two topics of one gateway on it.</summary>
internal sealed record MqttRoute(Uri Broker, string RequestTopic, string ResponseTopic)
{
    public const string NoWebSocket =
        "MQTT over WebSocket is not supported: use the broker's own port, with mqtt:// or mqtts://.";

    public static readonly string[] Options = ["gateway", "request", "response", "clientId"];

    private static readonly char[] Wildcards = ['#', '+'];

    /// <summary>Null takes a new one for each connection.</summary>
    public string? ClientId { get; init; }

    public bool UsesTls => Broker.Scheme == "mqtts";

    public static MqttRoute Parse(Uri broker, ServerUrl url)
    {
        url.RefuseOptionsBut(Options);
        var route = (url.Option("gateway"), url.Option("request"), url.Option("response")) switch
        {
            (null, null, null) => new MqttRoute(broker, "Iqrf/DpaRequest", "Iqrf/DpaResponse"),
            ({ } id, null, null) => new(broker, $"gateway/{id}/iqrf/requests", $"gateway/{id}/iqrf/responses"),
            (null, { } request, { } response) => new(broker, request, response),
            _ => throw RadioException.Argument("Give either ?gateway=<id>, or both ?request=<topic>&response=<topic>."),
        };
        if (route.RequestTopic.IndexOfAny(Wildcards) >= 0 || route.RequestTopic == route.ResponseTopic)
        {
            throw RadioException.Argument("Requests need a topic of their own, with no # or + in it.");
        }

        return route with
        {
            ClientId = url.Option("clientId"),
        };
    }
}
