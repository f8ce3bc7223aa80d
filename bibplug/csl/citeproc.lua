-- Formats many documents in one run of Pandoc, each as if it were the only one.
-- Each line of the input is a document in JSON. Each line of the output is the result, or "!" and the reason.

local function formatted(line)
  local document = pandoc.utils.citeproc(pandoc.read(line, "json"))
  document.meta = {} -- The references need not be sent back.
  return pandoc.write(document, "json")
end

function Pandoc()
  local results = assert(io.open("results.jsonl", "wb"))
  for line in io.lines("documents.jsonl") do
    local succeeded, result = pcall(formatted, line)
    if not succeeded then
      result = "!" .. tostring(result)
    end
    results:write((result:gsub("[\r\n]", " ")), "\n")
  end
  results:close()
end
