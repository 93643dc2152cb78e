using MemberValidator.Storage;

namespace MemberValidator.Web;

internal static class FormSaving
{
    /// <summary>Makes a change and saves it. A refusal becomes the form's errors, and so does losing a race for a unique value.</summary>
    public static async Task<bool> SaveAsync(this PageRequest page, Action change)
    {
        try
        {
            await page.Db.InTransactionRetryingDuplicatesAsync(
                () =>
                {
                    change();
                    return page.Db.SaveChangesAsync(page.Aborted);
                },
                page.Aborted);
            return true;
        }
        catch (RecordInvalidException refused)
        {
            page.Form.Refuse(refused.Errors);
            return false;
        }
    }
}
