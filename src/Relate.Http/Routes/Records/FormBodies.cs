using System.Net;
using System.Net.Mime;
using System.Text;
using System.Text.Unicode;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using Relate.Engine;
using Relate.Model;

namespace Relate.Http;

/// <summary>Lets a record be written from a form, URL-encoded or multipart, as well as from JSON.</summary>
internal static class FormBodies
{
    private const string UrlEncoded = MediaTypeNames.Application.FormUrlEncoded;
    private const string Multipart = MediaTypeNames.Multipart.FormData;

    /// <summary>As <see cref="ApiCall.WriteAsync"/>, but a form is first turned into the call's JSON body.</summary>
    public static ValueTask<Reply> WriteRecordAsync(
        this ApiCall call, ObjectSchema schema, Operation operation, Func<UnitOfWork, ValueTask<JsonReply>> write) =>
        Is(call, UrlEncoded) || Is(call, Multipart) ? WriteFormAsync(call, schema, operation, write) : call.WriteAsync(write);

    private static bool Is(ApiCall call, string type) =>
        call.Http.Request.ContentType?.StartsWith(type, StringComparison.OrdinalIgnoreCase) is true;

    private static async ValueTask<Reply> WriteFormAsync(
        ApiCall call, ObjectSchema schema, Operation operation, Func<UnitOfWork, ValueTask<JsonReply>> write)
    {
        if (Is(call, UrlEncoded) && IsJson(await call.ReceiveBodyAsync()))
        {
            return await call.WriteAsync(write);
        }

        // Access is checked first, since a form's errors reveal the names of attributes, and its files take up disk space.
        var isRepeat = await call.Session.ReadAsync(AdmitAsync, call.Aborted);
        await using var form = new RecordForm(schema, isNew: operation == Operation.Create);
        await using var parts = Is(call, Multipart) ? await UploadedFile.SpoolAsync(call) : null;
        if (parts is null)
        {
            ReadUrlEncoded(await call.ReceiveBodyAsync(), form);
        }

        await using var json = parts is null || await TryReadMultipartAsync(call, parts.Content, form)
            ? form.TakeJson()
            : parts.Content;
        await call.ReplaceBodyAsync(json);
        if (!isRepeat)
        {
            await form.UploadAsync(call);
        }

        return await call.WriteAsync(write);

        // A repeat must learn that its write was made, even if the caller may not make it any more.
        async ValueTask<bool> AdmitAsync(UnitOfWork work)
        {
            if (await IdempotentRequest.IsKeyUsedAsync(work, call.Http.Request))
            {
                return true;
            }

            work.Access.RequireInFamily(schema, operation);
            return false;
        }
    }

    /// <summary><c>curl -d</c> sends JSON under a form's content type. An empty body is refused as empty JSON.</summary>
    private static bool IsJson(ReadOnlySpan<byte> body) =>
        (body.StartsWith("\uFEFF"u8) ? body[3..] : body).TrimStart(" \t\r\n"u8) is [] or [(byte)'{' or (byte)'[', ..];

    private static void ReadUrlEncoded(byte[] body, RecordForm form)
    {
        foreach (var pair in body.AsSpan().Split((byte)'&'))
        {
            var (start, length) = pair.GetOffsetAndLength(body.Length);
            if (length > 0)
            {
                var sign = body.AsSpan(pair).IndexOf((byte)'=');
                var name = Decode(start, sign < 0 ? length : sign);
                form.Add(name, sign < 0 ? "" : Decode(start + sign + 1, length - sign - 1));
            }
        }

        string Decode(int start, int length) => TextOf(WebUtility.UrlDecodeToBytes(body, start, length));
    }

    /// <returns>False if the body is JSON, which is then left unread.</returns>
    private static async Task<bool> TryReadMultipartAsync(ApiCall call, Stream body, RecordForm form)
    {
        var start = new byte[256];
        var length = await body.ReadAtLeastAsync(start, start.Length, throwOnEndOfStream: false, call.Aborted);
        body.Position = 0;
        if (IsJson(start.AsSpan(0, length)))
        {
            return false;
        }

        if (body.Length > RecordForm.SmallBytes)
        {
            await call.AdmitBodyAsync(Math.Min(body.Length, call.Engine.Limits.MaxRequestBytes));
        }

        try
        {
            var boundary = HeaderUtilities.RemoveQuotes(MediaTypeHeaderValue.Parse(call.Http.Request.ContentType).Boundary);
            var reader = new MultipartReader(boundary.ToString(), body);
            var textBytes = 0L;
            while (await reader.ReadNextSectionAsync(call.Aborted) is { } section)
            {
                textBytes += await ReadPartAsync(call, section, form, textBytes);
            }

            return true;
        }
        catch (Exception error) when (error is IOException or InvalidDataException or ArgumentException or FormatException)
        {
            throw new RecordValidationException(
                null, "The form is cut short or malformed. Name each part, and give Content-Type the boundary that parts them.");
        }
    }

    /// <returns>The bytes of text that the part adds to <paramref name="textBytes"/>, those of the parts before it.</returns>
    private static async Task<long> ReadPartAsync(ApiCall call, MultipartSection section, RecordForm form, long textBytes)
    {
        var header = section.GetContentDispositionHeader();
        var name = header?.Name.HasValue is true
            ? HeaderUtilities.RemoveQuotes(header.Name).ToString()
            : throw new FormatException();
        if (header.IsFileDisposition())
        {
            await form.AddFileAsync(name, section.AsFileSection()!.FileName, section.Body, section.ContentType, call.Aborted);
            return 0;
        }

        using var text = new MemoryStream();
        var buffer = new byte[1024];
        while (await section.Body.ReadAsync(buffer, call.Aborted) is > 0 and var read)
        {
            RequestBody.CheckSize(textBytes + text.Length + read, call.Engine.Limits.MaxRequestBytes);
            text.Write(buffer, 0, read);
        }

        // A file input with nothing chosen sends an empty file name and no bytes. That must not clear the stored file.
        if (text.Length > 0 || !header.FileName.HasValue)
        {
            form.Add(name, TextOf(text.ToArray()));
        }

        return text.Length;
    }

    private static string TextOf(byte[] bytes) => Utf8.IsValid(bytes)
        ? Encoding.UTF8.GetString(bytes)
        : throw new RecordValidationException(
            null, "The form is not valid UTF-8. Serve its page as UTF-8, and give each file's part a filename.");
}
