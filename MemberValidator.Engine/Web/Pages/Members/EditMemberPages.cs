using MemberValidator.Members;
using MemberValidator.Models;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

[Scoped]
internal sealed class EditMemberPages(PageRequest page, MemberEditor editor)
{
    private FormState Form => page.Form;

    public Task<IResult> FormAsync() => page.WithMemberAsync(member =>
    {
        (Form["email"], Form["firstName"], Form["lastName"]) = (member.Email, member.FirstName ?? "", member.LastName ?? "");
        return Task.FromResult(Show(member));
    });

    public Task<IResult> SaveAsync() => page.WithMemberAsync(async member =>
    {
        var edit = new MemberEdit(Form["email"], Form["firstName"], Form["lastName"], Form.IsChecked("permission"));
        var result = await editor.EditAsync(member, edit, page.Aborted);
        Form.Refuse(result.Errors, result.Suggestion);
        return result.Succeeded ? page.Redirect("Member", new { id = member.Id, done = SuccessNotice.Edited.Code() }) : Show(member);
    });

    private IResult Show(MemberBase member) => page.View("Members/Edit", member);
}
