using System.Text.Json;
using MemberValidator.Imports;
using Microsoft.AspNetCore.Http;

namespace MemberValidator.Web;

/// <summary>The file and the fields of an upload to the API.</summary>
internal sealed class ImportUpload(IFormCollection form)
{
    public string? FileName => form.Files[PostedForm.FileField]?.FileName;

    public ImportChoices Choices => new()
    {
        Sheet = this[nameof(ImportChoices.Sheet)],
        Encoding = this[nameof(ImportChoices.Encoding)],
        Delimiter = this[nameof(ImportChoices.Delimiter)],
        EmailColumn = this[nameof(ImportChoices.EmailColumn)],
        FirstNameColumn = this[nameof(ImportChoices.FirstNameColumn)],
        LastNameColumn = this[nameof(ImportChoices.LastNameColumn)],
        FullNameColumn = this[nameof(ImportChoices.FullNameColumn)],
        StatusColumn = this[nameof(ImportChoices.StatusColumn)],
        EveryoneLeft = Flag(nameof(ImportChoices.EveryoneLeft)),
        UnclearIsSubscribed = this["unclear"]?.Trim().ToUpperInvariant() switch
        {
            null => null,
            "SUBSCRIBED" => true,
            "NOT_SUBSCRIBED" => false,
            _ => throw new BadHttpRequestException("'unclear' must be subscribed or not_subscribed."),
        },
    };

    private string? this[string field] => form[field] is [.., { Length: > 0 } last] ? last : null;

    /// <summary>Throws <see cref="BadHttpRequestException"/> for a body that is malformed or too large.</summary>
    public static async Task<ImportUpload> ReadAsync(HttpRequest request, long maxFileBytes, string tooLarge)
    {
        if (PostedForm.BoundaryOf(request) is null)
            throw new BadHttpRequestException("Send the spreadsheet as multipart/form-data, in a part named 'file'.");

        try
        {
            return new ImportUpload(await PostedForm.ReadAsync(request.HttpContext, FormLimits.UploadApi(maxFileBytes)));
        }
        catch (BadHttpRequestException refused) when (refused.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw new BadHttpRequestException(tooLarge, refused.StatusCode);
        }
    }

    /// <summary>Empty if no file was sent.</summary>
    public Stream OpenFile() => form.Files[PostedForm.FileField]?.OpenReadStream() ?? Stream.Null;

    // An unknown word is an error and not false: a mistyped dryRun must not start a real import.
    public bool Flag(string field) => this[field]?.Trim().ToUpperInvariant() switch
    {
        "TRUE" or "1" or "ON" or "YES" => true,
        null or "FALSE" or "0" or "OFF" or "NO" => false,
        _ => throw new BadHttpRequestException($"'{JsonNamingPolicy.CamelCase.ConvertName(field)}' must be true or false."),
    };
}
