using MemberValidator.Validation;

namespace MemberValidator.Web;

internal static class ActorAccess
{
    public static bool HasNoCredentials(this Actor actor) =>
        ReferenceEquals(actor, Actor.Visitor) || ReferenceEquals(actor, RequestActor.Unidentified);

    /// <summary>Whether the host has given the actor any standing with the engine.</summary>
    public static bool IsAdmitted(this Actor actor) => actor.IsAdministrator || actor.ClientId is not null;

    public static bool MayUse(this Actor actor, long clientId) => actor.IsAdministrator || actor.ClientId == clientId;
}
