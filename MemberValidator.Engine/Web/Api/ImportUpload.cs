using System.Text;
using MemberValidator.Imports;
using MemberValidator.Imports.Reading;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace MemberValidator.Web;

/// <summary>
/// A multipart upload, streamed to a scratch file under the import's own limit and not the server's or the form reader's.
/// </summary>
internal sealed class ImportUpload : IAsyncDisposable
{
    /// <summary>What a request may hold beside its file.</summary>
    public const int FormBytes = 256 * 1024;

    private const int MostParts = 32;
    private const int MostFieldBytes = 4096;

    private readonly Dictionary<string, string> _fields = new(StringComparer.OrdinalIgnoreCase);

    public Stream File { get; } = ScratchFile.Create();

    public string? FileName { get; private set; }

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

    private string? this[string field] => _fields.GetValueOrDefault(field) is { Length: > 0 } value ? value : null;

    /// <summary>Throws <see cref="BadHttpRequestException"/> for a body that is malformed or too large.</summary>
    public static async Task<ImportUpload> ReadAsync(HttpRequest request, long maxFileBytes, string tooLarge)
    {
        var upload = new ImportUpload();
        try
        {
            await upload.ReadPartsAsync(request, maxFileBytes);
            return upload;
        }
        catch (Exception exception)
        {
            await upload.DisposeAsync();
            if (exception is BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge })
                throw new BadHttpRequestException(tooLarge, StatusCodes.Status413PayloadTooLarge);
            if (exception is InvalidDataException
                || (exception is IOException and not BadHttpRequestException && !ScratchFile.IsDiskFull(exception)))
            {
                throw new BadHttpRequestException("The body is not well-formed multipart/form-data.");
            }

            throw;
        }
    }

    // A mistyped dryRun must not start a real import.
    public bool Flag(string field) => this[field]?.Trim().ToUpperInvariant() switch
    {
        "TRUE" or "1" or "ON" or "YES" => true,
        null or "FALSE" or "0" or "OFF" or "NO" => false,
        _ =>
            throw new BadHttpRequestException($"'{System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(field)}' must be true or false."),
    };

    public ValueTask DisposeAsync() => File.DisposeAsync();

    private async Task ReadPartsAsync(HttpRequest request, long maxFileBytes)
    {
        var (http, maxBytes) = (request.HttpContext, maxFileBytes + FormBytes);
        if (request.ContentLength > maxBytes)
            throw TooLarge();
        if (http.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } serverLimit)
            serverLimit.MaxRequestBodySize = maxBytes;
        if (!MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
            || HeaderUtilities.RemoveQuotes(type.Boundary) is not { Length: > 0 and <= 200 } boundary)
        {
            throw new BadHttpRequestException("Send the spreadsheet as multipart/form-data, in a part named 'file'.");
        }

        var reader = new MultipartReader(boundary.Value!, request.Body, 64 * 1024) { BodyLengthLimit = null };
        for (var parts = 1; await reader.ReadNextSectionAsync(http.RequestAborted) is { } part; parts++)
        {
            var disposition = part.GetContentDispositionHeader();
            var name = HeaderUtilities.RemoveQuotes(disposition?.Name ?? "").ToString();
            var isFile = name.Equals("file", StringComparison.OrdinalIgnoreCase);
            if (parts > MostParts || (isFile && FileName is not null))
                throw new BadHttpRequestException($"Send one file, and at most {MostParts} parts.");

            if (isFile)
            {
                FileName = HeaderUtilities.RemoveQuotes(
                    disposition!.FileNameStar.HasValue ? disposition.FileNameStar : disposition.FileName).ToString();
                if (!await ScratchFile.CopyAsync(part.Body, File, maxFileBytes, http.RequestAborted))
                    throw TooLarge();
                continue;
            }

            using var value = new MemoryStream();
            if (disposition?.IsFileDisposition() == true
                || !await ScratchFile.CopyAsync(part.Body, value, MostFieldBytes, http.RequestAborted))
            {
                throw new BadHttpRequestException(
                    $"Name the spreadsheet's part 'file'. Any other is a field of at most {MostFieldBytes} bytes.");
            }

            _fields[name] = Encoding.UTF8.GetString(value.ToArray());
        }
    }

    private static BadHttpRequestException TooLarge() => new("", StatusCodes.Status413PayloadTooLarge);
}
