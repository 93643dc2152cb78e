using MemberValidator.Storage;
using MemberValidator.Validation;

namespace MemberValidator.Web;

internal static class FormSaving
{
    /// <summary>Makes a change and saves it. A refusal becomes the form's errors.</summary>
    public static async Task<bool> SaveAsync(this PageRequest page, Action change) =>
        page.Accepts(await page.Db.TrySaveAsync(change, page.Aborted));

    /// <summary>True if there are no errors. Otherwise they become the form's.</summary>
    public static bool Accepts(this PageRequest page, ValidationErrors? errors)
    {
        if (errors is { IsEmpty: false })
            page.Form.Refuse(errors);
        return errors is not { IsEmpty: false };
    }
}
