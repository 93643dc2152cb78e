using MemberValidator.Members;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>The two forms that add a member at once: the administrator's and the client's.</summary>
[Scoped]
internal sealed class AddMemberPages(PageRequest page, ICertifier certifier, IManualOverrider overrider)
{
    private FormState Form => page.Form;

    public Task<IResult> AdministratorFormAsync()
    {
        Form["clientId"] = page.Query("client");
        return ShowAdministratorFormAsync();
    }

    public async Task<IResult> AddAsAdministratorAsync()
    {
        var input = Form.ToMember(FormValues.Id(Form["clientId"]) ?? 0);
        var result = Form.IsChecked("override")
            ? await overrider.ManualOverrideAsync(input, Form["reason"], page.Aborted)
            : await certifier.CertifyAsync(input, MemberChannel.Admin, cancellationToken: page.Aborted);
        return Added(result, Form.IsChecked("override") ? SuccessNotice.Overridden : SuccessNotice.Added)
            ?? await ShowAdministratorFormAsync();
    }

    public Task<IResult> ClientFormAsync() => Task.FromResult(page.View("Members/AddAsClient"));

    public async Task<IResult> AddAsClientAsync()
    {
        var result =
            await certifier.CertifyAsync(Form.ToMember(page.Client!.Id), MemberChannel.Client, Form.IsChecked("permission"), page.Aborted);
        return Added(result, SuccessNotice.Added) ?? await ClientFormAsync();
    }

    private async Task<IResult> ShowAdministratorFormAsync() =>
        page.View("Members/Add", await page.ClientChoicesAsync(FormValues.Id(Form["clientId"])));

    private IResult? Added(Certification result, SuccessNotice done)
    {
        Form.Refuse(result.Errors, result.Suggestion);
        return result.Succeeded ? page.Redirect("Member", new { id = result.Member.Id, done = done.Code() }) : null;
    }
}
