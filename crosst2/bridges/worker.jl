# Julia's side of the protocol in protocol.py, for Julia 1.5 and later.
# juliacall calls `handle`; as a child process it is run as `julia worker.jl REQUEST_FD REPLY_FD`.
module Crosst2Worker

import Libdl
import LinearAlgebra

const FILES = Dict{String,Module}()

read_count(stream) = Int(ltoh(read(stream, Int32)))

function decode(request::Vector{UInt8})
    stream = IOBuffer(request)
    values = Any[]
    while !eof(stream)
        tag = Char(read(stream, UInt8))
        if tag == 's'
            push!(values, String(read(stream, read_count(stream))))
        elseif tag == 'd'
            push!(values, read(stream, Float64))
        elseif tag == 'v'
            push!(values, read!(stream, Vector{Float64}(undef, read_count(stream))))
        else
            rows = read_count(stream)
            push!(values, read!(stream, Matrix{Float64}(undef, rows, read_count(stream))))
        end
    end
    values
end

function encode(values::Vector{Any})
    stream = IOBuffer()
    for value in values
        if value isa Float64
            write(stream, UInt8('d'), value)
        else
            text = value::String
            write(stream, UInt8('s'), htol(Int32(sizeof(text))), text)
        end
    end
    take!(stream)
end

function describe_runtime()
    blas, kernel = "unknown", "generic"
    for path in Libdl.dllist()
        name = basename(path)
        occursin(r"^lib(open)?blas(?!tramp)|^libmkl_rt", name) || continue
        library = Libdl.dlopen(path)
        blas = name
        for suffix in ("", "64_")
            query = Libdl.dlsym_e(library, "openblas_get_corename" * suffix)
            query == C_NULL || (kernel = unsafe_string(ccall(query, Cstring, ())))
        end
    end
    target = unsafe_string(Base.JLOptions().cpu_target)
    cpu = string(Sys.ARCH, " ", target == "native" ? Sys.CPU_NAME : target)
    Any["ok", "version", "Julia $VERSION", "blas", blas, "blas_kernel", kernel, "cpu", cpu]
end

function package_version(package::String)
    source = Base.find_package(package)
    source === nothing && error("the Julia package $package is not installed")
    project = read(joinpath(dirname(dirname(source)), "Project.toml"), String)
    found = match(r"^version\s*=\s*\"(.*)\""m, project)
    Any["ok", found === nothing ? "unknown" : String(found[1])]
end

function find_function(file::String, name::String)
    if !haskey(FILES, file)
        namespace = Module(:Implementation)
        Core.eval(namespace, :(include(path) = Base.include($namespace, path)))
        Base.include(namespace, file)
        FILES[file] = namespace
    end
    defined = Base.invokelatest(isdefined, FILES[file], Symbol(name))
    defined || error("it defines no function $name")
    Base.invokelatest(getfield, FILES[file], Symbol(name))
end

function accepts(@nospecialize(target), keyword::Symbol)
    for method in methods(target)
        keyword in Base.kwarg_decl(method) && return true
    end
    false
end

function push_member!(reply::Vector{Any}, name::String, @nospecialize(value))
    if value isa Union{Tuple,AbstractArray} && length(value) in 1:2
        for index in 1:length(value)
            push_member!(reply, "$name:$index", value[index])
        end
    elseif value isa Real && !(value isa Bool)
        push!(reply, name, Float64(value))
    elseif value !== nothing
        push!(reply, name, string(nameof(typeof(value))))
    end
end

function flatten(@nospecialize(result))
    reply = Any["ok"]
    if result isa AbstractDict
        for (name, value) in result
            push_member!(reply, string(name), value)
        end
    elseif result isa Union{Tuple,AbstractVector}
        for index in (length(result) == 2 ? (1:2) : (1:0))
            push_member!(reply, "#$index", result[index])
        end
    else
        for name in fieldnames(typeof(result))
            push_member!(reply, string(name), getfield(result, name))
        end
    end
    reply
end

function call_function(@nospecialize(target), arguments::Vector{Any})
    count = Int(arguments[1]::Float64)
    options = Pair{Symbol,Any}[]
    for index in count+2:2:length(arguments)
        keyword = Symbol(arguments[index]::String)
        accepts(target, keyword) || return Any["skipped", arguments[index]]
        push!(options, Pair{Symbol,Any}(keyword, arguments[index+1]))
    end
    inputs = arguments[2:count+1]
    flatten(isempty(options) ? target(inputs...) : target(inputs...; options...))
end

function answer(values::Vector{Any})
    values[1] == "info" && return describe_runtime()
    values[1] == "require" && return package_version(values[2])
    target = find_function(values[2], values[3])
    values[1] == "load" ? Any["ok"] : Base.invokelatest(call_function, target, values[4:end])
end

function handle(request::Vector{UInt8})
    reply = try
        answer(decode(request))
    catch failure
        # An exception must not cross to Python as an object, so it goes as text.
        Any["error", Base.invokelatest(sprint, showerror, failure)]
    end
    encode(reply)
end

function serve(request_fd::Int, reply_fd::Int)
    requests, replies = fdio(request_fd), fdio(reply_fd)
    while !eof(requests)
        reply = handle(read!(requests, Vector{UInt8}(undef, read_count(requests))))
        write(replies, htol(Int32(length(reply))), reply)
        flush(replies)
    end
end

end

if abspath(PROGRAM_FILE) == @__FILE__
    Crosst2Worker.serve(parse(Int, ARGS[1]), parse(Int, ARGS[2]))
end
