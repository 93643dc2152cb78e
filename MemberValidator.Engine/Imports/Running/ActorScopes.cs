using MemberValidator.Validation;

namespace MemberValidator.Imports.Running;

internal static class ActorScopes
{
    /// <summary>A scope for one batch, in which a host's callbacks see whoever asked for the work.</summary>
    public static AsyncServiceScope CreateScopeFor(this IServiceScopeFactory scopes, Actor actor)
    {
        var scope = scopes.CreateAsyncScope();
        scope.ServiceProvider.GetRequiredService<ICurrentActor>().ActAs(actor);
        return scope;
    }
}
