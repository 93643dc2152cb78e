namespace MemberValidator.Validation;

/// <summary>Who may act on what.</summary>
internal static class Access
{
    /// <summary>A request with no credentials, in a host that has not said who is who and so guards its own controllers.</summary>
    public static readonly Actor Unidentified = new("unidentified");

    public static bool HasNoCredentials(this Actor actor) => ReferenceEquals(actor, Actor.Visitor) || ReferenceEquals(actor, Unidentified);

    /// <summary>Whether the host has given the actor any standing with the engine.</summary>
    public static bool IsAdmitted(this Actor actor) => actor.IsAdministrator || actor.ClientId is not null;

    public static bool MayUse(this Actor actor, long clientId) => actor.IsAdministrator || actor.ClientId == clientId;
}
