using MemberValidator.Validation;

namespace MemberValidator.Web;

/// <summary>Names ListWorkMessages.resx: the texts of editing, selecting and checking members.</summary>
internal sealed class ListWorkMessages : IEngineModule
{
    public void Register(IServiceCollection services) => services.AddMessages<ListWorkMessages>();
}
