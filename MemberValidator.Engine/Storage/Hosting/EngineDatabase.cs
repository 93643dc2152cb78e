namespace MemberValidator.Storage;

/// <summary>The host's context for this scope.</summary>
[Scoped]
internal sealed class EngineDatabase(HostContextType type, IServiceProvider scope) : IDisposable
{
    private DbContext? _owned;

    public DbContext Context => field ??= Bind(type.FindIn(scope) ?? (_owned = type.CreateIn(scope)));

    public void Dispose() => _owned?.Dispose();

    // A pooled context does not know its scope, and a job's scope is where its actor is named.
    private DbContext Bind(DbContext context)
    {
        SaveState.Of(context).Scope = scope;
        return context;
    }
}
