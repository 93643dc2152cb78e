using MemberValidator.Validation;

namespace MemberValidator.Web;

/// <summary>Names LeavingMessages.resx, and registers it.</summary>
internal sealed class LeavingMessages : IEngineModule
{
    public void Register(IServiceCollection services) => services.AddMessages<LeavingMessages>();
}
