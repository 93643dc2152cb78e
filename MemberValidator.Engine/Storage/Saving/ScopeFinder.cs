using Microsoft.AspNetCore.Http;

namespace MemberValidator.Storage;

/// <summary>Finds the scope that a save's rules, callbacks and actor come from.</summary>
[Singleton]
internal sealed class ScopeFinder(IServiceProvider root, IHttpContextAccessor requests)
{
    /// <param name="origin">The provider that built the context's options: its scope, or the root for a pool or a factory.</param>
    public ScopeLease Find(IServiceProvider origin) =>
        (ReferenceEquals(origin, root) ? requests.HttpContext?.RequestServices : origin) is { } current ? new(current, null) : NewScope();

    public ScopeLease NewScope()
    {
        var scope = root.CreateAsyncScope();
        return new ScopeLease(scope.ServiceProvider, scope);
    }
}

/// <summary>A scope's services. Disposing of it ends the scope only if it was made for the occasion.</summary>
internal readonly record struct ScopeLease(IServiceProvider Services, IAsyncDisposable? Owned) : IAsyncDisposable
{
    public bool IsLive
    {
        get
        {
            try
            {
                return Services.GetService<IServiceProvider>() is not null;
            }
            catch (ObjectDisposedException)
            {
                return false;
            }
        }
    }

    public ValueTask DisposeAsync() => Owned?.DisposeAsync() ?? ValueTask.CompletedTask;
}
