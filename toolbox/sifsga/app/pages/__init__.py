"""The pages, each with the requests that its forms make."""
