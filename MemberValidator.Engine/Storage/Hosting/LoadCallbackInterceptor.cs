using Microsoft.EntityFrameworkCore.Diagnostics;

namespace MemberValidator.Storage;

/// <summary>Runs the after-find and after-initialize callbacks of each record that a query makes, tracked or not.</summary>
internal sealed class LoadCallbackInterceptor : IMaterializationInterceptor
{
    // EF builds a new service provider for each instance of such an interceptor, so all apps in the process share one.
    public static LoadCallbackInterceptor Instance { get; } = new();

    public object InitializedInstance(MaterializationInterceptionData materializationData, object entity) =>
        SaveState.Of(materializationData.Context).LoadCallbacks.Run(entity, wasFound: true);
}
